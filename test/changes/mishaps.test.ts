import { spawnSync } from 'node:child_process';
import {
  appendFileSync,
  linkSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statfsSync,
  writeFileSync,
} from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { tryWriterLock } from '../../src-main/library/store/journal-lock.ts';
import { cli } from '../support/engine.ts';
import { scratch, sha256 } from '../support/files.ts';
import { beforeFirst, intercepting, ROUTES, systemError } from './system-calls.ts';
import { atTarget, hashesIn, only, resultsOf, workshop } from './workshop.ts';

describe.each(Object.entries(ROUTES))('a write %s', (_, { fixture, options, isLinked }) => {
  test.each([
    ['one call fails', (call, failing) => call === failing],
    ['the drive fails for good', (call, failing) => call >= failing],
  ])('loses nothing when %s, at whichever step', async (_, fails) => {
    const shop = workshop();
    const path = shop.add(fixture);
    if (isLinked) linkSync(path, join(scratch(), 'other name'));
    const original = sha256(path);
    const results = new Set();
    for (let failing = 0, calls = Infinity; failing < calls; failing++) {
      calls = 0;
      const outcome = await intercepting(
        (name, proceed) => {
          if (name !== 'spawnSync' && fails(calls++, failing)) throw systemError('EIO');
          return proceed();
        },
        () => shop.apply(shop.folder, options),
      );
      const { result, reason } = only(outcome);
      results.add(result);
      if (result === 'failed') expect(reason).toMatch(/input\/output error/);
      if (result === 'failed' && !/as soon as it can/.test(reason)) expect(sha256(path)).toBe(original);
      await shop.undo();
      expect(hashesIn(shop.folder), `call ${failing}`).toEqual({ [fixture]: original });
    }
    expect([...results].sort()).toEqual(['failed', 'written']);
  });
});

describe.each(['in place', 'through a copy'])('in the middle of a write %s', (route) => {
  const { fixture } = ROUTES[route];

  test('a file that vanishes fails alone and does not come back', async () => {
    const shop = workshop();
    const [path] = ['a.mp3', 'b.mp3'].map((name) => shop.add(fixture, name));
    const apply = () => shop.apply(shop.folder, { settings: { jobs: 1 } });
    expect(resultsOf(await beforeFirst('writeSync', () => rmSync(path), apply))).toEqual(['failed', 'written']);
    expect(readdirSync(shop.folder)).toEqual(['b.mp3']);
    expect(await shop.history()).toMatchObject([{ files: 1 }]);
  });

  test('a file that is renamed keeps its first bytes', async () => {
    const shop = workshop();
    const path = shop.add(fixture);
    const original = sha256(path);
    const result = await beforeFirst('writeSync', () => renameSync(path, join(shop.folder, 'new.mp3')), shop.apply);
    expect([only(result).result, hashesIn(shop.folder)]).toEqual(['failed', { 'new.mp3': original }]);
  });

  test("a file that another program replaces keeps that program's version", async ({ skip }) => {
    skip(process.platform === 'win32', 'Windows lets no program replace a file that is open');
    const shop = workshop();
    const path = shop.add(fixture);
    const theirs = shop.add('mp3_v24.mp3', '.theirs');
    const expected = sha256(theirs);
    const result = await beforeFirst('writeSync', () => renameSync(theirs, path), shop.apply);
    expect(only(result)).toMatchObject({ result: 'failed', reason: expect.stringMatching(/Another program/) });
    expect([hashesIn(shop.folder), result.batch]).toEqual([{ [fixture]: expected }, null]);
  });

  test('a file that another program adds to keeps the addition, and gets no gain', async () => {
    const shop = workshop();
    const path = shop.add(fixture);
    const expected = Buffer.concat([readFileSync(path), Buffer.from('more')]);
    const result = await beforeFirst('writeSync', () => appendFileSync(path, 'more'), shop.apply);
    expect(only(result).result).toBe('failed');
    expect([readdirSync(shop.folder), readFileSync(path).equals(expected)]).toEqual([[fixture], true]);
  });
});

test('a file that changed since it was measured is not written', async () => {
  const shop = workshop();
  const [, second] = ['a.mp3', 'b.mp3'].map((name) => shop.add('mp3_v23.mp3', name));
  let newRip;
  const replace = () => (newRip = sha256(shop.add('mp3_none.mp3', basename(second))));
  const { files } = await beforeFirst('writeSync', replace, () => shop.apply(shop.folder, { settings: { jobs: 1 } }));
  expect(files[1]).toMatchObject({ result: 'skipped', reason: expect.stringMatching(/changed after it was measured/) });
  expect(sha256(second)).toBe(newRip);
});

test('a rename that a player holds up is tried again, and in the end reported', async () => {
  const shop = workshop();
  const original = sha256(shop.add('mp3_none.mp3'));
  const heldFor = (tries) => (name, proceed) => {
    if (name === 'renameSync' && tries-- > 0) throw systemError('EPERM');
    return proceed();
  };
  expect(only(await intercepting(heldFor(Infinity), shop.apply)).reason).toMatch(/If a player has it open/);
  expect(hashesIn(shop.folder)).toEqual({ 'mp3_none.mp3': original });
  expect(only(await intercepting(heldFor(2), shop.apply)).result).toBe('written');
});

test("another user's file, whose modification time cannot be kept, is left alone", async () => {
  const shop = workshop();
  shop.add('mp3_v23.mp3');
  const before = hashesIn(shop.folder);
  const notOwner = (name, proceed) => {
    if (name === 'futimesSync') throw systemError('EPERM');
    return proceed();
  };
  const result = await intercepting(notOwner, () => shop.apply(shop.folder, { settings: { keepMtime: true } }));
  expect([only(result).reason, hashesIn(shop.folder)]).toEqual([expect.stringMatching(/owner/), before]);
});

describe('a full disk', () => {
  test('fails the files that need room, and harms none', async ({ skip }) => {
    const folder = scratch();
    if (spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=1m', 'tmpfs', folder]).status !== 0) skip('needs to mount');
    onTestFinished(() => spawnSync('umount', ['--lazy', folder]));
    const shop = workshop({ folder });
    for (const name of ['mp3_none.mp3', 'mp3_v23.mp3']) shop.add(name);
    const { bavail, bsize } = statfsSync(folder);
    writeFileSync(join(folder, 'filler'), Buffer.alloc((bavail - 2) * bsize));
    const before = hashesIn(folder);
    expect((await shop.apply()).files).toMatchObject([
      { result: 'failed', reason: 'The disk is full.' },
      { result: 'written' },
    ]);
    await shop.undo();
    expect(hashesIn(folder)).toEqual(before);
  });

  test('is found before a write-back has overwritten anything', async () => {
    const shop = workshop();
    const path = shop.add('mp3_none.mp3');
    linkSync(path, join(scratch(), 'other name'));
    const before = hashesIn(shop.folder);
    let isFull = false;
    const result = await intercepting(
      (name, proceed) => {
        if (name === 'writeSync' && isFull) throw systemError('ENOSPC');
        isFull ||= name === 'renameSync';
        return proceed();
      },
      () => shop.apply(shop.folder, { settings: { hardLinks: 'keep' } }),
    );
    expect([only(result).reason, hashesIn(shop.folder)]).toEqual(['The disk is full.', before]);
  });
});

describe('several writers', () => {
  test('two processes take turns, and both changes can be undone', async () => {
    const shop = workshop();
    for (let i = 0; i < 24; i++) shop.add(['mp3_none.mp3', 'vorbis.ogg', 'aac.m4a'][i % 3], `${i}.mp3`);
    const before = hashesIn(shop.folder);
    await shop.scan();
    const runs = await Promise.all(
      ['-14', '-20'].map((target) => cli(['apply', shop.folder, '--target', target, '--json'], shop)),
    );
    expect(runs.map((run) => run.json().counts.written)).toEqual([24, 24]);
    for (const { id } of await shop.history()) expect((await shop.undo({ batch: id })).counts.written).toBe(24);
    expect(hashesIn(shop.folder)).toEqual(before);
  });

  test('commands of one process run in the order in which they were given', async () => {
    const shop = workshop();
    const before = sha256(shop.add('vorbis.ogg'));
    const results = await Promise.all([shop.apply(), shop.apply(shop.folder, atTarget(-14)), shop.undo(), shop.undo()]);
    expect(results.map(({ batch }) => batch)).toEqual([1, 2, 2, 1]);
    expect(hashesIn(shop.folder)).toEqual({ 'vorbis.ogg': before });
  });

  test('a wait for another writer can be cancelled', async () => {
    const shop = workshop();
    shop.add('vorbis.ogg');
    const lock = tryWriterLock(shop.dataDir);
    onTestFinished(lock.release);
    const args = { selection: { paths: [shop.folder] } };
    const waiting = [200, 100].map((ms) => shop.call('clear', args, AbortSignal.timeout(ms)).catch(({ kind }) => kind));
    expect(await Promise.all(waiting)).toEqual(['cancelled', 'cancelled']);
  });
});

test('cancelling finishes the file in hand and starts no other', async () => {
  const shop = workshop();
  for (let i = 0; i < 6; i++) shop.add('mp3_none.mp3', `${i}.mp3`);
  const before = hashesIn(shop.folder);
  const stop = new AbortController();
  const args = { selection: { paths: [shop.folder] }, settings: { jobs: 1 } };
  const result = await beforeFirst(
    'writeSync',
    () => stop.abort(),
    () => shop.call('apply', args, stop.signal),
  );
  expect(result).toMatchObject({ batch: 1, cancelled: true, counts: { written: 1, skipped: 5 } });
  await shop.undo();
  expect(hashesIn(shop.folder)).toEqual(before);
});
