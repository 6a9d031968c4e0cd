import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ESLint } from 'eslint';
import ts from 'typescript-eslint';
import { expect, test } from 'vitest';
import { ROOT, scratch } from '../support/files.ts';

/** ESLint with the project's configuration, in a small project of these files. No rule here needs types. */
function linterOf(files) {
  const cwd = scratch();
  for (const path of ['eslint.config.js', 'package.json', 'scripts/svelte-imports.cjs']) {
    cpSync(join(ROOT, path), join(cwd, path));
  }
  symlinkSync(join(ROOT, 'node_modules'), join(cwd, 'node_modules'), 'junction');
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), text);
  }
  return new ESLint({ cwd, overrideConfig: ts.configs.disableTypeChecked });
}

const component = (script) => `<script lang="ts" generics="T extends Array<string>">\n${script}\n</script>\n`;

const eslint = linterOf({
  'src-main/base/paths.ts': 'export const paths = 1;',
  'src-main/engine/engine.ts': 'export const engine = 1;',
  'src-main/tags/editor.ts': 'export const editor = 1;',
  'test/support.ts': 'export const support = 1;',
  'src-renderer/state.ts': "import Page from './Page.svelte';\nexport const state = Page;",
  'src-renderer/Page.svelte': `${component("import Row from './Row.svelte';")}<Row />`,
  'src-renderer/Row.svelte': `${component("import { state } from './state.ts';")}{state}`,
});

test.each([
  ['src-main/tags/a.ts', "import '../engine/engine.ts';", 'import-x/no-restricted-paths'],
  ['src-main/tags/a.ts', "await import('../engine/engine.ts');", 'import-x/no-restricted-paths'],
  ['src-main/tags/a.ts', "import '../../test/support.ts';", 'import-x/no-restricted-paths'],
  ['src-main/hosts/a.js', "import '../tags/editor.ts';", 'import-x/no-restricted-paths'],
  ['src-renderer/A.svelte', component("import '../src-main/base/paths.ts';"), 'import-x/no-restricted-paths'],
  ['src-main/tags/a.ts', "import 'node:fs/promises';", 'no-restricted-imports'],
  ['src-main/tags/a.ts', "import 'fs';", 'no-restricted-imports'],
  ['src-main/scan/a.ts', "import 'electron/main';", 'no-restricted-imports'],
  ['src-main/scan/a.ts', "await import('better-sqlite3');", 'no-restricted-syntax'],
  ['src-main/tags/a.ts', "import '../base/paths.ts';", undefined],
])('in %s, %j breaks the rule %s', async (filePath, text, rule) => {
  const [{ messages }] = await eslint.lintText(text, { filePath });
  const rules = messages.map(({ ruleId }) => ruleId).filter((id) => !id?.includes('no-unused-vars'));
  expect(rules).toEqual(rule ? [rule] : []);
});

test('a cycle is followed through components', async () => {
  const [{ messages }] = await eslint.lintFiles('src-renderer/state.ts');
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(['import-x/no-cycle']);
});

test('a room that has no rules is refused', async () => {
  await expect(linterOf({ 'src-main/attic/a.ts': '' }).lintFiles('src-main')).rejects.toThrow('Add src-main/attic');
});
