import { execFileSync } from 'node:child_process';
import { linkSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { tryWriterLock } from '../../src-main/library/store/journal-lock.ts';
import { durableConnection, JournalStore } from '../../src-main/library/store/journal.ts';
import { CLI } from '../support/engine.ts';
import { RICH, ROOT, scratch, sha256 } from '../support/files.ts';
import { crashesDuring, revive } from './crashes.ts';
import { intercepting, ROUTES } from './system-calls.ts';
import { hashesIn, only, workshop } from './workshop.ts';

const hasIntents = ({ services }) => new JournalStore(services.library.sql).hasIntents();
const standing = async (shop) => (await shop.history()).reduce((sum, row) => sum + row.files - row.undoneFiles, 0);

function prepared({ fixture, isLinked }) {
  const shop = workshop();
  const path = shop.add(fixture);
  if (isLinked) linkSync(path, join(scratch(), 'other name'));
  return { shop, path, original: sha256(path) };
}

describe.each(Object.entries(ROUTES))('a crash at any step of a write %s', (_, route) => {
  const duringApply = (shop) => crashesDuring(shop, () => shop.apply(shop.folder, route.options));
  async function duringUndo(shop) {
    await shop.apply(shop.folder, route.options);
    return crashesDuring(shop, () => shop.undo());
  }

  test.each([
    ['apply', duringApply],
    ['undo', duringUndo],
  ])('leaves the file old or new and the journal in agreement, in %s', async (_, crashesOf) => {
    const { shop, path, original } = prepared(route);
    const crashes = await crashesOf(shop);
    expect(crashes.map(({ step }) => step)).toContain('in a write');
    for (const crash of crashes) {
      const next = revive(shop.folder, crash);
      expect(hasIntents(next), `the journal comes first, ${crash.step}`).toBe(true);
      await next.recover();
      expect([readdirSync(shop.folder), hasIntents(next)], crash.step).toEqual([[basename(path)], false]);
      expect(await standing(next), crash.step).toBe(sha256(path) === original ? 0 : 1);
      // Only a file that is wholly new undoes to the first bytes.
      await next.undo();
      expect(sha256(path), crash.step).toBe(original);
      await next.close();
    }
  });
});

async function tornWrite(route = ROUTES['in place'], pick = 'findLast') {
  const { shop, path, original } = prepared(route);
  const crashes = await crashesDuring(shop, () => shop.apply(shop.folder, route.options));
  const next = revive(
    shop.folder,
    crashes[pick](({ step }) => step === 'in a write'),
  );
  return { next, path, original, written: crashes.at(-1) };
}

test.each(['in place', 'back over a hard link'])(
  'a crash during the recovery of a write %s is recovered',
  async (name) => {
    const { next, path, original } = await tornWrite(ROUTES[name]);
    const crashes = await crashesDuring(next, next.recover);
    const recovered = hashesIn(next.folder);
    expect(crashes.length).toBeGreaterThan(2);
    for (const crash of crashes) {
      const last = revive(next.folder, crash);
      await last.recover();
      expect(hashesIn(next.folder), crash.step).toEqual(recovered);
      await last.undo();
      expect(sha256(path)).toBe(original);
    }
  },
);

test.each(['in place', 'back over a hard link'])('a file that replaced one torn %s is left alone', async (name) => {
  const { next, path } = await tornWrite(ROUTES[name]);
  const newRip = sha256(next.add('mp3_v24.mp3', basename(path)));
  await next.recover();
  expect(hashesIn(next.folder)).toEqual({ [basename(path)]: newRip });
  expect(await next.history()).toEqual([]);
});

test('the whole copy outlives a torn write-back that another program has edited since', async () => {
  const { next, path } = await tornWrite(ROUTES['back over a hard link']);
  writeFileSync(path, readFileSync(path).subarray(0, -3000));
  await next.recover();
  const copy = readdirSync(next.folder).find((name) => name !== basename(path));
  expect(next.services.events.notices).toMatchObject([{ message: expect.stringContaining(join(next.folder, copy)) }]);

  renameSync(join(next.folder, copy), path);
  await next.recover();
  expect(only(await next.undo()).result).toBe('written');
  expect(sha256(path)).toBe(sha256(join(RICH, ROUTES['back over a hard link'].fixture)));
});

test('a torn file on an unplugged drive is reported once, and mended when the drive is back', async () => {
  const { next, path, original } = await tornWrite();
  renameSync(next.folder, `${next.folder}-away`);
  mkdirSync(next.folder);
  await next.recover();
  expect(next.services.events.notices).toMatchObject([{ message: expect.stringContaining(path) }]);
  const later = workshop(next);
  await later.recover();
  expect([later.services.events.notices, hasIntents(later)]).toEqual([[], true]);

  rmSync(next.folder, { recursive: true });
  renameSync(`${next.folder}-away`, next.folder);
  expect(only(await later.apply()).result).toBe('written');
  await later.undo();
  expect(sha256(path)).toBe(original);
});

test('a file that was torn and then renamed is mended under its new name', async () => {
  const { next, path, original } = await tornWrite();
  expect(sha256(path)).not.toBe(original);
  renameSync(path, join(next.folder, 'renamed.mp3'));
  await next.recover();
  expect(hashesIn(next.folder)).toEqual({ 'renamed.mp3': original });
});

test('a write whose folder was moved after the crash is settled once the new place is scanned', async () => {
  const { next, path, original, written } = await tornWrite(ROUTES['through a copy']);
  const shop = revive(next.folder, written);
  const moved = join(scratch(), 'moved');
  renameSync(shop.folder, moved);
  await shop.scan(moved);
  expect(only(await shop.undo()).result).toBe('written');
  expect(hashesIn(moved)).toEqual({ [basename(path)]: original });
});

test('the work in hand of a live process is not taken for a crash', async () => {
  const { next, path, original } = await tornWrite();
  const torn = sha256(path);
  const lock = tryWriterLock(next.dataDir);
  await next.recover();
  expect([sha256(path), hasIntents(next)]).toEqual([torn, true]);
  lock.release();
  await next.recover();
  expect(sha256(path)).toBe(original);
});

test('a copy is synced before it is renamed, and its folder after', async () => {
  const { shop } = prepared(ROUTES['through a copy']);
  const calls = [];
  await intercepting((name, proceed) => (calls.push(name), proceed()), shop.apply);
  expect(calls.slice(calls.lastIndexOf('writeSync')).filter((name) => /fsync|rename/.test(name))).toEqual([
    'fsyncSync',
    'renameSync',
    'fsyncSync',
  ]);
});

test('the journal is committed with full synchronisation', () => {
  const sql = durableConnection(join(scratch(), 'library.sqlite'));
  expect([sql.value('PRAGMA synchronous'), sql.value('PRAGMA fullfsync')]).toEqual([2, 1]);
  sql.close();
});

test('the command line survives being killed at random', () => {
  const args = [join(ROOT, 'scripts', 'crash-test.ts'), '--kills', '4', '--program', CLI, '--only', 'apply'];
  expect(execFileSync(process.execPath, args, { encoding: 'utf8' })).toMatch(/^4 kills.* 0 faults/m);
});
