import { copyFileSync, mkdirSync, statSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { track } from '../support/albums.ts';
import { idle, testEngine } from '../support/engine.ts';
import { scratch } from '../support/files.ts';

/** A sparse file has a size and no blocks, as a placeholder has. It holds only zeros, so a scan that reads it fails it. */
function hollow(path, size) {
  writeFileSync(path, '');
  truncateSync(path, size);
  return statSync(path).blocks === 0;
}

test('a placeholder is reported or keeps its figures, and is read only by a scan that was asked for', async ({
  skip,
}) => {
  const music = scratch();
  const evicted = track(music, 'old/a.flac', { db: -20 });
  utimesSync(evicted, 1e9, 1e9);
  const first = await testEngine();
  await first.call('folders.add', { path: music });
  await idle(first);
  await first.close();

  mkdirSync(join(music, 'new'));
  const online = join(music, 'new', 'b.flac');
  copyFileSync(evicted, join(music, 'new', 'c.flac'));
  skip(!hollow(evicted, statSync(evicted).size) || !hollow(online, 100_000), 'this drive makes no sparse files');
  utimesSync(evicted, 1e9, 1e9);
  const engine = await testEngine({ dataDir: first.dataDir, keepUp: true });
  const rows = async () => (await engine.call('tracks.list', { sort: 'title' })).rows;
  await expect
    .poll(rows)
    .toMatchObject([
      { path: evicted, audio: { loudness: expect.closeTo(-20, 1) } },
      { path: online, error: expect.stringMatching(/cloud/) },
      { audio: { loudness: expect.closeTo(-20, 1) } },
    ]);
  await idle(engine);
  const albums = (await engine.call('albums.list', {})).rows;
  expect(albums.map(({ warnings }) => warnings).sort()).toEqual([[], ['incomplete']]);

  const { tracks } = await engine.scan(music);
  const failed = tracks.filter(({ error }) => error !== null);
  expect(failed.map(({ path }) => path)).toEqual([online, evicted]);
  expect(failed.filter(({ error }) => /cloud/.test(error))).toEqual([]);
});
