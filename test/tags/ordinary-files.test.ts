import { readFileSync, writeFileSync } from 'node:fs';
import { join as joinPath } from 'node:path';
import { expect, test } from 'vitest';
import { hashesIn, workshop } from '../changes/workshop.ts';
import { ffmpeg } from '../support/programs.ts';
import {
  aiff,
  apeTag,
  atom,
  bareMp3,
  be,
  chunk,
  flac,
  id3,
  id3Frame,
  id3Title,
  id3v1,
  join,
  le,
  m4a,
  noise,
  ogg,
  patched,
  tone,
  userData,
  vorbisComment,
  wav,
} from './builders.ts';
import { edited, printOf } from './editing.ts';
import { lacks, mutagenGain, pcmHashes, saved } from './judges.ts';

const samples = chunk('data', noise(8000));
const titled = chunk('id3 ', id3(3, [id3Title(3)]));
const zeros = Buffer.alloc(2000);
const mp3With = (version, ...frames) => join(id3(version, frames), bareMp3());
const v22 = (...frames) => mp3With(2, id3Frame(2, 'TAL', '\0x'), ...frames);

/** The audio of these may go on behind its chunk, for all that the sizes say. */
const DOUBTFUL_ENDS = {
  'zeros behind.wav': () => join(wav(samples), zeros),
  'zeros behind.aiff': () => join(aiff(), zeros),
  'zeros within the outer size.wav': () => wav(samples, zeros),
  'an appended ID3v2 tag.wav': () => join(wav(samples), id3(3, [id3Title(3)], { padding: 2036 })),
  'a last chunk that is cut short.wav': () => wav(samples, chunk('note', noise(3000))).subarray(0, -500),
  'from a pipe.wav': () => ffmpeg('-f', 'lavfi', '-i', 'sine=d=0.3', '-f', 'wav', '-'),
  'no outer size.wav': () => patched(join(wav(samples), zeros), 4, le(0)),
};

const PLAYABLE = {
  ...DOUBTFUL_ENDS,
  'zeros behind a tag.wav': () => join(wav(samples, titled), zeros),
  'an ID3v2.2 chunk.wav': () => wav(samples, chunk('id3 ', id3(2, [id3Title(2), id3Frame(2, 'MVN', '\0yz')]))),
  'ID3v2.2 with a movement name.mp3': () => v22(id3Frame(2, 'MVN', '\0yz')),
  'ID3v2.2 with an unknown frame first.mp3': () => mp3With(2, id3Frame(2, 'XYZ', noise(9)), id3Title(2)),
  'ID3v2.2 with a link and a volume.mp3': () =>
    v22(id3Frame(2, 'LNK', 'TT2x\0'), id3Frame(2, 'RVA', '\x03\x10\0\0\0\0')),
  'ID3v2.2 with a picture last.mp3': () => v22(id3Frame(2, 'PIC', join('\0PNG\x03\0', noise(300)))),
  'ID3v2.2 with a short frame last.mp3': () => v22(id3Frame(2, 'TCP', '\x001')),
  'ID3v2.2 with an empty frame.mp3': () => v22(id3Frame(2, 'TCM', ''), id3Title(2)),
  'ID3v2.3 with an empty frame.mp3': () => mp3With(3, id3Title(3), id3Frame(3, 'TCOM', ''), id3Frame(3, 'TALB', '\0x')),
  'ID3v2.3 with an empty frame last.mp3': () => mp3With(3, id3Title(3), id3Frame(3, 'TCOM', '')),
  'ID3v2.3 with a name of three letters.mp3': () =>
    mp3With(3, id3Frame(3, 'TSA ', '\0x'), id3Frame(3, 'TP1\0', '\0x'), id3Title(3)),
  'ID3v2.3 with a name in lower case.mp3': () => mp3With(3, id3Title(3), id3Frame(3, 'MP3e', noise(9))),
  'ID3v2.3 with an encrypted frame.mp3': () => mp3With(3, id3Title(3), id3Frame(3, 'TALB', noise(30), 0x40)),
  'ID3v2.3 with a frame that is cut short.mp3': () => mp3With(3, id3Title(3), join('TALB', be(900), be(0, 2), '\0xyz')),
  'ID3v2.4 with an unknown encoding.mp3': () => mp3With(4, id3Title(4), id3Frame(4, 'TALB', '\x07xyz')),
  'an empty ID3v2 tag and ID3v1.mp3': () => join(id3(3, [], { padding: 100 }), bareMp3(), id3v1()),
  'APEv2 and ID3v1.mp3': () => join(bareMp3(), apeTag({ Title: 'T' }), id3v1()),
  'ID3v1 alone.aac': () => join(tone('aac'), id3v1()),
  'ID3v1 alone.flac': () => join(flac([]), id3v1()),
  'ID3v2 alone.flac': () => join(id3(3, [id3Title(3)]), flac([])),
  'ID3v1 alone.wv': () => join(tone('wv'), id3v1()),
  'a comment with no key.flac': () => flac([[4, vorbisComment(['no equals sign', '=x', 'A=\xff\xfe'])]]),
  'a comment with no key.ogg': () => ogg('ogg', ['no equals sign', '=x', 'A=\xff\xfe']),
  'an item with no data.m4a': () => m4a(userData([atom('\xa9nam'), atom('----')])),
  'zeros behind.m4a': () => join(tone('m4a'), zeros),
  'zeros behind.mka': () => join(tone('mka', ['-c:a', 'libvorbis']), zeros),
  'zeros behind.ogg': () => join(ogg('ogg', []), zeros),
  'zeros behind.wma': () => join(tone('wma'), zeros),
  'zeros behind.wv': () => join(tone('wv'), zeros),
};

test('playable files with small faults are written, and come back', async () => {
  const shop = workshop();
  for (const [name, make] of Object.entries(PLAYABLE)) writeFileSync(joinPath(shop.folder, name), make());
  const before = hashesIn(shop.folder);
  const unwritten = ({ files }) =>
    files.filter(({ result }) => result !== 'written').map(({ path, reason }) => `${path}: ${reason}`);
  const options = { settings: { unfinished: 'write' } };
  const applied = await shop.apply(shop.folder, options);
  expect([unwritten(applied), applied.files.length]).toEqual([[], Object.keys(PLAYABLE).length]);
  expect(unwritten(await shop.clear(shop.folder, options))).toEqual([]);
  await shop.undo();
  await shop.undo();
  expect(hashesIn(shop.folder)).toEqual(before);
}, 120_000);

test.skipIf(lacks('mutagen'))(
  'where the end of the audio is in doubt, mutagen finds the gain and ffmpeg the same samples',
  () => {
    const files = Object.entries(DOUBTFUL_ENDS).map(([name, make]) => ({ name, before: make() }));
    const paths = (change) => files.map(({ name, before }) => saved(change(before), name));
    const [before, after] = [paths((bytes) => bytes), paths(edited)];
    expect(pcmHashes(after)).toEqual(pcmHashes(before));
    expect(mutagenGain(after)).toEqual(files.map(() => expect.arrayContaining(['REPLAYGAIN_TRACK_GAIN=-6.50 dB'])));
    expect(after.map((path) => printOf(readFileSync(path)))).toEqual(files.map(({ before }) => printOf(before)));
  },
);
