import { readdirSync } from 'node:fs';
import { builtinModules } from 'node:module';
import { join } from 'node:path';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import imports from 'eslint-plugin-import-x';
import svelte from 'eslint-plugin-svelte';
import globals from 'globals';
import ts from 'typescript-eslint';

/** Each room of `src-main`, and the other rooms that it may import. Every room may import `src-shared`. */
const ROOMS = {
  base: [],
  analysis: ['base'],
  effects: ['base'],
  tags: ['base'],
  pool: ['base'],
  metadata: ['base', 'tags'],
  arrival: ['base', 'tags'],
  audio: ['base', 'tags', 'metadata', 'arrival'],
  library: ['base', 'tags', 'metadata', 'analysis'],
  scan: ['base', 'pool', 'library', 'tags', 'metadata', 'arrival', 'audio', 'analysis'],
  changes: ['base', 'pool', 'library', 'scan', 'tags', 'metadata', 'arrival', 'audio'],
  inspect: ['base', 'pool', 'audio', 'analysis'],
  preview: ['base', 'pool', 'audio', 'analysis', 'effects'],
  export: ['base', 'pool', 'library', 'scan', 'covers', 'tags', 'metadata', 'audio', 'analysis', 'effects'],
  covers: ['base', 'pool', 'library', 'tags', 'metadata', 'audio'],
  worker: ['base', 'pool', 'library', 'covers', 'scan', 'changes', 'inspect', 'preview', 'export', 'doctor'],
  engine: ['base', 'pool', 'library', 'audio', 'covers', 'scan', 'changes', 'inspect', 'preview', 'export'],
  doctor: ['base', 'pool', 'audio', 'changes', 'engine'],
  hosts: ['base', 'engine', 'web', 'doctor'],
  web: ['base', 'engine'],
};

const unlisted = readdirSync(join(import.meta.dirname, 'src-main')).find((name) => !(name in ROOMS) && name[0] !== '.');
if (unlisted) throw new Error(`Add src-main/${unlisted} to ROOMS in eslint.config.js, with the rooms that it imports.`);

const zones = [
  { target: ['src-main', 'src-renderer', 'src-shared'], from: ['test', 'scripts'] },
  { target: 'src-shared', from: ['src-main', 'src-renderer'] },
  { target: 'src-renderer', from: 'src-main' },
  { target: 'src-main', from: 'src-renderer' },
  ...Object.entries(ROOMS).map(([room, allowed]) => ({
    target: `src-main/${room}`,
    from: 'src-main',
    except: [room, ...allowed].map((name) => `./${name}`),
  })),
];

const ELECTRON = { regex: '^electron(?![\\w-])', message: 'Only src-main/hosts/desktop imports Electron.' };
const SQLITE = { regex: '^(better-sqlite3|node:sqlite)', message: 'All SQL lives in src-main/library.' };
const NODE = { regex: '^node:', message: 'This code also runs in the browser.' };
const FILES = { regex: '^node:(fs|child_process)', message: 'This room touches no files.' };
/** Without its prefix, a module of Node's would slip past the patterns above. */
const UNPREFIXED = builtinModules
  .filter((name) => !name.startsWith('node:'))
  .map((name) => ({ name, message: `Import node:${name}.` }));

/** Forbids modules to these files, in `import()` as well as in import statements. */
const forbid = (files, ...patterns) => ({
  files,
  rules: {
    'no-restricted-imports': ['error', { patterns, paths: UNPREFIXED }],
    'no-restricted-syntax': [
      'error',
      ...patterns.map(({ regex, message }) => ({ selector: `ImportExpression[source.value=/${regex}/]`, message })),
    ],
  },
});

const SOURCE = ['src-*/**/*.{ts,svelte}', 'scripts/**/*.ts'];
const KERNELS = ['**/kernels/**'];

export default defineConfig(
  { ignores: ['dist', 'release'] },
  js.configs.recommended,
  ts.configs.recommended,
  svelte.configs.recommended,
  { ignores: ['src-shared/**', 'src-renderer/**'], languageOptions: { globals: globals.node } },
  { files: ['src-renderer/**'], languageOptions: { globals: globals.browser } },
  { files: ['**/*.svelte', '**/*.svelte.ts'], languageOptions: { parserOptions: { parser: ts.parser } } },
  {
    files: [...SOURCE, 'src-*/**/*.js'],
    plugins: { 'import-x': imports },
    settings: {
      'import-x/extensions': ['.ts', '.js', '.svelte'],
      'import-x/parsers': {
        '@typescript-eslint/parser': ['.ts', '.js'],
        [join(import.meta.dirname, 'scripts', 'svelte-imports.cjs')]: ['.svelte'],
      },
    },
    rules: {
      'import-x/no-restricted-paths': ['error', { zones, basePath: import.meta.dirname }],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
    },
  },
  {
    files: SOURCE,
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      eqeqeq: 'error',
    },
  },
  {
    files: ['src-main/**/*.ts', 'src-shared/**/*.ts'],
    ignores: KERNELS,
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
    },
  },
  forbid(['src-main/**'], ELECTRON, SQLITE),
  forbid(['src-main/library/**'], ELECTRON),
  forbid(['src-main/hosts/desktop/**'], SQLITE),
  forbid(['src-main/{analysis,effects,tags}/**'], ELECTRON, SQLITE, FILES),
  forbid(['src-shared/**', 'src-renderer/**'], ELECTRON, SQLITE, NODE),
  {
    files: ['src-shared/**'],
    rules: { 'no-restricted-globals': ['error', 'window', 'document', 'process', 'Buffer'] },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  { files: ['test/**'], rules: { '@typescript-eslint/no-explicit-any': 'off' } },
);
