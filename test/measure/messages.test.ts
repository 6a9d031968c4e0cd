import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../support/files.ts';
import { lacks } from '../support/judges.ts';
import { encode, fileOf, inspectedLoudness, measure, previewLoudness } from '../support/measuring.ts';
import { musicLike, writeWave } from '../support/signals.ts';

const folder = scratch();
const at = (name) => join(folder, name);
const noise = writeWave(at('noise.wav'), [musicLike({ seed: 1 }), musicLike({ seed: 2 })]);
const bytesOf = (name, ...args) => readFileSync(encode(noise, at(name), ...args));

async function expectFailure(path, words, uses = [measure]) {
  for (const use of uses) {
    const problem = await use(path).catch((error) => error);
    expect(problem).toMatchObject({ kind: 'failed', message: expect.stringMatching(words) });
    expect(problem.message).not.toMatch(/ffmpeg says/);
  }
}

const EVERY_USE = [measure, inspectedLoudness, previewLoudness];

test('encrypted MP4 and WMA files are called copy-protected', async () => {
  const key = '00112233445566778899aabbccddeeff';
  const scheme = ['-encryption_scheme', 'cenc-aes-ctr', '-encryption_key', key, '-encryption_kid', key];
  await expectFailure(encode(noise, at('cenc.m4a'), ...scheme), /copy-protected/, EVERY_USE);
  const fairPlay = bytesOf('plain.m4a');
  fairPlay.write('drms', fairPlay.lastIndexOf('mp4a'));
  await expectFailure(fileOf('bought.m4a', fairPlay), /copy-protected/);
  // ASF §3.3: the top bit of the flags of the Stream Properties object.
  const wma = bytesOf('plain.wma');
  wma[wma.indexOf(Buffer.from('9107dcb7b7a9cf11', 'hex')) + 73] |= 0x80;
  await expectFailure(fileOf('bought.wma', wma), /copy-protected/);
});

test.skipIf(lacks('lame')).each(['400', '150'])('an MP3 of %s kbit/s is called free-format', async (kbps) => {
  execFileSync('lame', ['--quiet', '--freeformat', '-b', kbps, encode(noise, at('16.wav')), at('free.mp3')]);
  await expectFailure(at('free.mp3'), /free-format MP3/, EVERY_USE);
});

test.each([
  ['m4a', 'within its index', (bytes) => bytes.indexOf('moov') + 400],
  ['m4a', 'before its index', (bytes) => bytes.length >> 1],
  ['flac', 'within its metadata', () => 1000],
  ['ogg', 'within its headers', () => 1000],
  ['opus', 'within its first page of audio', () => 100],
  ['mka', 'within its headers', () => 300],
  ['wma', 'within its header', () => 200],
  ['wv', 'within its first block', () => 500],
  ['tta', 'within its header', () => 24],
  ['wav', 'within its header', () => 30],
  ['aiff', 'within its header', () => 30],
  ['mp3', 'within its tag', () => 30],
])('.%s that ends %s is called cut short', async (extension, _, lengthOf) => {
  const bytes = bytesOf(`whole.${extension}`);
  await expectFailure(fileOf(`cut.${extension}`, bytes.subarray(0, lengthOf(bytes))), /cut short/);
});

test.each([
  ['zeros', Buffer.alloc(50_000), /nothing but zeros/],
  ['a web page', '<!DOCTYPE html><title>Not found</title>', /web page/],
  ['text', 'Not music.\n'.repeat(50), /holds text/],
  ['unknown bytes', Buffer.alloc(5000, 0x07), /damaged, or is not in a format/],
])('a file of %s is called that', (_, content, words) => expectFailure(fileOf('a.mp3', content), words));
