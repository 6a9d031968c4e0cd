import { cpSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { albumsOf, entryOf, track } from '../support/albums.ts';
import { testEngine } from '../support/engine.ts';
import { scratch } from '../support/files.ts';

test('offsets, merges and singles follow a library to a new mount point, and back', async () => {
  const [first, second] = ['D', 'E'].map((name) => join(scratch(), name));
  for (const name of ['one/a', 'two/b', 'loose/c', 'loose/d']) track(first, `${name}.flac`);
  const engine = await testEngine();
  await engine.scan(first);
  const [a, b, c] = (await engine.call('tracks.list', { sort: 'title' })).rows;
  await engine.call('albums.group', { selection: { trackIds: [a.id, b.id] } });
  await engine.call('albums.setSingles', { id: c.albumId, singles: true });
  await engine.call('tracks.setOffset', { id: a.id, offsetDb: -6 });

  async function expectChoicesAt(root, offsetDb) {
    const report = await engine.scan(root);
    expect(albumsOf(report, root)).toEqual([['one/a.flac', 'two/b.flac']]);
    expect(report.albums[0].warnings).toEqual([]);
    expect(entryOf(report, join(root, 'one', 'a.flac')).gain).toBeCloseTo(5 + offsetDb, 1);
  }
  renameSync(first, second);
  await expectChoicesAt(second, -6);

  const moved = (await engine.call('tracks.list', {})).rows.find(({ path }) => path === join(second, 'one', 'a.flac'));
  await engine.call('tracks.setOffset', { id: moved.id, offsetDb: -2 });
  renameSync(second, first);
  await expectChoicesAt(first, -2);
});

test('a copy that was seen beside the original does not inherit its offset', async () => {
  const [music, backup] = [scratch(), scratch()];
  const original = track(music, 'a.flac');
  const engine = await testEngine();
  await engine.scan(music);
  await engine.call('tracks.setOffset', { id: (await engine.call('tracks.ids', {}))[0], offsetDb: -6 });
  cpSync(music, backup, { recursive: true });
  await engine.scan(backup);
  rmSync(original);
  expect((await engine.scan([music, backup])).tracks).toMatchObject([{ gain: expect.closeTo(5, 1) }]);
});

test('an inbox that was emptied is not taken for an unplugged drive', async () => {
  const [inbox, music] = [scratch(), scratch()];
  const path = track(inbox, 'a.flac');
  const engine = await testEngine();
  await engine.scan(inbox);
  renameSync(path, join(music, 'a.flac'));
  expect((await engine.scan(inbox)).tracks).toEqual([]);
  expect(await engine.call('folders.list', {})).toMatchObject([{ offline: false, trackCount: 0 }]);
});
