import { expect, test } from 'vitest';
import { bufferSource } from '../../src-main/base/byte-source.ts';
import { parseMetadata } from '../../src-main/metadata/parse-metadata.ts';
import { checkTagLimit } from '../../src-main/tags/registry.ts';
import {
  apeTag,
  atom,
  bareMp3,
  chunk,
  dsf,
  flac,
  id3,
  id3Frame,
  id3Title,
  join,
  m4a,
  noise,
  tone,
  txxx,
  userData,
  wav,
} from './builders.ts';
import { clear, edited, formatOf, plan, restore, set, texts } from './editing.ts';

const MB = 2 ** 20;
const bulky = (size, ...frames) => id3(3, [...frames, id3Frame(3, 'PRIV', Buffer.alloc(size, 1))]);
const samples = chunk('data', noise(100));

test.each([
  ['MP3', (size) => join(bulky(size), bareMp3())],
  ['WAV', (size) => wav(samples, chunk('id3 ', bulky(size)))],
  ['DSF', (size) => dsf(bulky(size))],
  ['FLAC', (size) => flac(Array(4).fill([2, Buffer.alloc(size / 4)]))],
  ['M4A', (size) => m4a(userData([atom('covr', Buffer.alloc(size))]))],
  ['WavPack', (size) => join(tone('wv'), apeTag({ Cover: Buffer.alloc(size) }))],
])('%s tags are taken up to 32 MB, and refused beyond that with the limit named', (_, make) => {
  const check = (bytes) => () => checkTagLimit(bufferSource(bytes), formatOf(bytes));
  expect(check(make(31 * MB))).not.toThrow();
  const over = make(33 * MB);
  for (const action of [check(over), () => plan(over, set()), () => plan(over, clear())]) {
    expect(action).toThrow(/limit of 32 MB/);
  }
});

test('an earlier write to a tag that is over the limit can still be undone', () => {
  const earlier = join(id3(3, [txxx(3, 'REPLAYGAIN_TRACK_GAIN', '1 dB')]), bareMp3());
  const written = join(bulky(33 * MB, txxx(3, 'REPLAYGAIN_TRACK_GAIN', '2 dB')), bareMp3());
  expect(texts(edited(written, restore(earlier)))).toEqual(texts(earlier));
});

test.each([
  ['MP3', (tag) => join(tag, bareMp3())],
  ['WAV', (tag) => wav(samples, chunk('id3 ', tag))],
  ['DSF', dsf],
])('long ID3v2 padding in %s is not parsed as frames', async (_, make) => {
  const bytes = make(id3(3, [id3Title(3)], { padding: MB }));
  const { common, quality } = await parseMetadata(bufferSource(bytes), formatOf(bytes), false);
  expect(common.title).toMatch(/^Café/);
  expect(quality.warnings.length).toBeLessThan(5);
});
