import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { tone } from './builders.ts';
import { edited, set } from './editing.ts';
import { lacks, levelOfSamples, madeBy, newPath, saved } from './judges.ts';

function playedDb(path, mode, ...more) {
  const output = newPath('played');
  const args = ['--no-config', '--really-quiet', '--ao=pcm', '--ao-pcm-waveheader=no', '--audio-format=float'];
  execFileSync('mpv', [...args, ...more, `--ao-pcm-file=${output}`, `--replaygain=${mode}`, path]);
  return levelOfSamples(readFileSync(output));
}

test.skipIf(lacks('mpv')).each([
  ['mp3', []],
  ['flac', []],
  ['ogg', ['-c:a', 'libvorbis']],
  ['opus', ['-c:a', 'libopus']],
  ['m4a', []],
  ['mka', ['-c:a', 'libvorbis']],
])('mpv plays a tagged .%s file with its track gain and its album gain', (extension, args) => {
  const path = saved(edited(tone(extension, args), set({ trackPeak: 0.1, albumPeak: 0.1 })), `a.${extension}`);
  const [plain, track, album] = ['no', 'track', 'album'].map((mode) => playedDb(path, mode));
  expect([track - plain, album - plain]).toEqual([expect.closeTo(-6.5, 1), expect.closeTo(-12.25, 1)]);
});

test.skipIf(lacks('mpv', 'ffmpeg'))('of two Matroska streams, mpv gives the gain to the default one alone', () => {
  const streams = [
    '-map',
    '0',
    '-map',
    '0',
    '-c:a',
    'libvorbis',
    '-disposition:a:0',
    '0',
    '-disposition:a:1',
    'default',
  ];
  const stale = ['-metadata', 'REPLAYGAIN_TRACK_GAIN=-1 dB', '-metadata:s:1', 'REPLAYGAIN_TRACK_GAIN=-2 dB'];
  const made = madeBy(tone('wav'), 'ffmpeg', (from, to) => ['-i', from, ...streams, ...stale, '-f', 'matroska', to]);
  const path = saved(edited(made, set({ trackPeak: 0.1, albumPeak: 0.1 })), 'two.mka');
  const plain = playedDb(path, 'no');
  expect(playedDb(path, 'track') - plain).toBeCloseTo(-6.5, 1);
  expect(playedDb(path, 'track', '--aid=1') - plain).toBeCloseTo(0, 1);
});
