import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, chownSync, existsSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { createStandIn } from '../../src-main/changes/write/attributes.ts';
import { createWithAttributes } from '../../src-main/changes/write/linux-attributes.ts';
import { InheritedRules } from '../../src-main/changes/write/windows-rules.ts';
import { scratch } from '../support/files.ts';
import { lacks } from '../support/judges.ts';

/** As Linux stores it: rw for the owner and for user 1234, r for the group, a mask of rw, and nothing for others. */
const ACCESS_LIST = '0x02000000' + '01000600ffffffff02000600d204000004000400ffffffff10000600ffffffff20000000ffffffff';

function hasPackage() {
  try {
    return Boolean(createRequire(import.meta.url)('@napi-rs/xattr'));
  } catch {
    return false;
  }
}

function factsOf(path) {
  const { mode, uid, gid } = statSync(path);
  const dump = execFileSync('getfattr', ['--absolute-names', '-d', '-m', '-', '-e', 'hex', path], {
    encoding: 'latin1',
  });
  return [mode, uid, gid, dump.split('\n').slice(1)];
}

function twoPaths() {
  const folder = scratch();
  writeFileSync(join(folder, 'original'), 'music');
  return [join(folder, 'original'), join(folder, 'copy'), folder];
}

describe.skipIf(process.platform !== 'linux' || !hasPackage())('on Linux, with no process', () => {
  function set({ skip }, path, name, value) {
    skip(lacks('setfattr', 'getfattr'));
    if (spawnSync('setfattr', ['-n', name, '-v', value, path]).status !== 0) skip(`needs ${name}`);
  }

  test('a stand-in gets the mode, owner, access list and attributes', (context) => {
    const [original, copy] = twoPaths();
    if (process.getuid() === 0) chownSync(original, 4321, 5678);
    chmodSync(original, 0o2640);
    set(context, original, 'user.bytes', '0x00ff00');
    set(context, original, 'user.empty', '""');
    set(context, original, 'system.posix_acl_access', ACCESS_LIST);
    expect(createWithAttributes(original, copy)).toBe(true);
    expect(factsOf(copy)).toEqual(factsOf(original));
  });

  test("a stand-in does not keep a folder's default access list that the original lacks", (context) => {
    const [original, copy, folder] = twoPaths();
    set(context, folder, 'system.posix_acl_default', ACCESS_LIST);
    expect(createWithAttributes(original, copy)).toBe(true);
    expect(factsOf(copy)).toEqual(factsOf(original));
  });

  test('an attribute whose name is not UTF-8 is left to cp', (context) => {
    const [original, copy] = twoPaths();
    set(context, original, 'user.\\377', '1');
    expect([createWithAttributes(original, copy), existsSync(copy)]).toEqual([false, false]);
    expect(createStandIn(original, copy)).toBe(true);
    expect(factsOf(copy)).toEqual(factsOf(original));
  });
});

describe('with an imitation of icacls', () => {
  function folderOf(rules) {
    const folder = scratch();
    const asked = [];
    for (const name of Object.keys(rules)) writeFileSync(join(folder, name), '');
    const inherited = new InheritedRules((pattern) => {
      asked.push(basename(pattern));
      return Object.entries(rules)
        .filter(([name]) => ['*', name].includes(basename(pattern)))
        .map(([name, rule]) => `${join(folder, name.replace('é', '?'))} BUILTIN\\Users:${rule}\r\n\r\n`)
        .join('');
    });
    return { folder, asked, verdicts: () => Object.keys(rules).map((name) => inherited.areAllOf(join(folder, name))) };
  }

  test('one listing serves a folder, except for a name that it garbles', () => {
    const { asked, verdicts } = folderOf({ a: '(I)(F)', b: '(I)(RX)', é: '(I)(F)' });
    expect([verdicts(), asked]).toEqual([
      [true, true, true],
      ['*', 'é'],
    ]);
  });

  test('a file with a rule of its own is found, also when it got that after the listing', () => {
    expect(folderOf({ a: '(I)(F)', b: '(DENY)(W)' }).verdicts()).toEqual([true, false]);
    const rules = { a: '(I)(F)' };
    const { folder, verdicts } = folderOf(rules);
    expect(verdicts()).toEqual([true]);
    rules.a = '(F)';
    writeFileSync(join(folder, 'a'), 'another stamp');
    expect(verdicts()).toEqual([false]);
  });
});
