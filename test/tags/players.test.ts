import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { tone } from './builders.ts';
import { edited, set } from './editing.ts';
import { lacks, levelOfSamples, newPath, saved } from './judges.ts';

function playedDb(path, mode) {
  const output = newPath('played');
  const args = ['--no-config', '--really-quiet', '--ao=pcm', '--ao-pcm-waveheader=no', '--audio-format=float'];
  execFileSync('mpv', [...args, `--ao-pcm-file=${output}`, `--replaygain=${mode}`, path]);
  return levelOfSamples(readFileSync(output));
}

test.skipIf(lacks('mpv')).each([
  ['mp3', []],
  ['flac', []],
  ['ogg', ['-c:a', 'libvorbis']],
  ['opus', ['-c:a', 'libopus']],
  ['m4a', []],
])('mpv plays a tagged .%s file with its track gain and its album gain', (extension, args) => {
  const path = saved(edited(tone(extension, args), set({ trackPeak: 0.1, albumPeak: 0.1 })), `a.${extension}`);
  const [plain, track, album] = ['no', 'track', 'album'].map((mode) => playedDb(path, mode));
  expect([track - plain, album - plain]).toEqual([expect.closeTo(-6.5, 1), expect.closeTo(-12.25, 1)]);
});
