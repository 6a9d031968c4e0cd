import { join } from 'node:path';
import { expect, test } from 'vitest';
import { track } from '../support/albums.ts';
import { testEngine } from '../support/engine.ts';
import { ROOT, scratch } from '../support/files.ts';

test.each([
  ['v23.mp3', ['-id3v2_version', '3']],
  ['v24.mp3', []],
  ['a.flac', []],
  ['a.oga', ['-c:a', 'flac']],
  ['a.opus', []],
  ['a.m4a', []],
  ['a.mka', ['-c:a', 'flac']],
  ['a.wv', []],
  ['a.wma', []],
  ['a.wav', []],
  ['rf64.wav', ['-rf64', 'always']],
])('the names in %s are read as ffmpeg wrote them', async (name, args) => {
  const tags = { title: 'Tïtle 日本語', artist: 'AC/DC', album: 'Either/Or' };
  const report = await (await testEngine()).scan(track(scratch(), name, { tags, args }));
  expect(report).toMatchObject({
    tracks: [{ title: tags.title, artist: tags.artist }],
    albums: [{ title: tags.album, artist: tags.artist }],
  });
});

// Four seconds of a 1 kHz tone at -23 dB, encoded by the Fraunhofer FDK encoder, which ffmpeg's builds leave out.
test('HE-AAC is measured at the rate and channels that it decodes to, not those of its header', async () => {
  const { tracks } = await (await testEngine()).scan(join(ROOT, 'test', 'fixtures', 'he-aac'));
  expect(tracks).toHaveLength(3);
  for (const entry of tracks) {
    expect(entry).toMatchObject({ sampleRate: 44100, channels: 2, warnings: [], maxShortTerm: expect.closeTo(-23, 0) });
  }
});
