import { writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join as joinPath } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { bufferSource } from '../../src-main/base/byte-source.ts';
import { editorFor, identify } from '../../src-main/tags/registry.ts';
import { fingerprint, hasSameAudio } from '../../src-main/tags/fingerprint.ts';
import { readStoredGain } from '../../src-main/tags/stored-gain.ts';
import { adtsFrame, data, fill, pair, soundingChannel } from '../bake/aac-builders.ts';
import { busySource, encoded } from '../bake/decoders.ts';
import { be, join, le, musepack7, musepack8, noise, ogg, oggPages, sealOggPage } from './builders.ts';
import { applySplices, clear, edited, seededRandom, set, undone } from './editing.ts';
import { HIDING_PLACES } from './hiding-places.ts';
import { rich } from './judges.ts';
import { ODD_FILES } from './odd-files.ts';

/** For a long run: EVENGAIN_FUZZ_RUNS=20000 EVENGAIN_FUZZ_SEED=2 npx vitest run test/tags/fuzz */
const RUNS = Number(process.env.EVENGAIN_FUZZ_RUNS ?? 60);
const SEED = Number(process.env.EVENGAIN_FUZZ_SEED ?? 1);
const EDGES = [0, 1, 2, 7, 8, 127, 128, 255, 256, 0xffff, 0x7fffffff, 0xffffffff];

const SEEDS = {
  ...Object.fromEntries(Object.entries(ODD_FILES).filter(([name]) => !name.startsWith('a large cover'))),
  ...Object.fromEntries(
    ['mp3_ape_v23.mp3', 'mp3_v24_v1.mp3', 'mp3_v1.mp3', 'aac_chapters.m4a', 'wma.wma'].map((name) => [
      name,
      () => rich(name),
    ]),
  ),
  'SV7.mpc': () => musepack7(noise(8)),
  'SV8.mpc': () => musepack8(noise(8)),
  ...Object.fromEntries(
    [
      'ID3v2.3 chapters.mp3',
      'every link.opus',
      'QuickTime keys.m4a',
      "a track's items.m4a",
      'APEv2 behind.wav',
      'APEv2 behind.dsf',
      'APEv2 behind.m4a',
      'APEv2 behind.mka',
      'APEv2 behind.wma',
    ].map((name) => [name, HIDING_PLACES[name]]),
  ),
};

/** Aims at the ends of the file and at the places of gain, where the structure is. */
function mutate(original, random, landmarks = ['GAIN', 'gain', 'moov', 'LAME', 'RVA2']) {
  let bytes = Buffer.from(original);
  for (let left = 1 + random(3); left > 0 && bytes.length > 0; left--) {
    const gainAt = bytes.indexOf(landmarks[random(landmarks.length)], random(bytes.length));
    const spot = [
      random(64),
      random(700),
      bytes.length - 1 - random(300),
      random(bytes.length),
      gainAt - 60 + random(120),
    ][random(5)];
    const at = Math.max(0, Math.min(bytes.length - 1, spot));
    const [head, tail] = [bytes.subarray(0, at), bytes.subarray(at)];
    const kind = random(12);
    if (kind < 3) bytes[at] ^= 1 << random(8);
    else if (kind < 5) bytes[at] += random(9) - 4;
    else if (kind < 6) bytes[at] = [0, 255, random(256)][random(3)];
    else if (kind < 8) (random(2) ? be : le)(EDGES[random(EDGES.length)]).copy(bytes, at);
    else if (kind === 8) bytes = head;
    else if (kind === 9) bytes = join(head, tail.subarray(1 + random(40)));
    else bytes = join(head, kind === 10 ? noise(1 + random(40)) : tail.subarray(0, random(200)), tail);
  }
  // Otherwise nearly every mutation of an Ogg file would end at the checksum.
  if (random(8) > 0) for (const { page } of oggPages(bytes)) sealOggPage(page);
  return bytes;
}

/** Fails on more reads, or larger ones, than the file's size explains. */
function metered(bytes) {
  const source = bufferSource(bytes);
  let budget = 8 * bytes.length + 2000;
  const spend = (result) => {
    if (--budget < 0) throw new Error('Too many reads');
    return result;
  };
  return {
    size: source.size,
    read: (...args) => spend(source.read(...args)),
    readInto: (...args) => spend(source.readInto(...args)),
  };
}

function unlessRefused(action) {
  try {
    return action();
  } catch (error) {
    if (error.kind === 'refused') return null;
    throw error;
  }
}

function check(holds, what) {
  if (!holds) throw new Error(what);
}

function randomEdit(random) {
  const style = {
    opus: ['r128', 'replaygain', 'both'][random(3)],
    keyCase: ['auto', 'lower'][random(2)],
    soundCheck: ['keep', 'track'][random(2)],
  };
  const album = random(3) ? {} : { albumGain: null, albumPeak: null };
  return random(4) ? set({ trackGain: (random(4000) - 2000) / 100, ...album }, style) : clear(style);
}

/** Whether the file was baked, and not refused. */
function tryBake(bytes, baker, wanted) {
  const nearest = () => baker.nearest?.(metered(bytes), 300 * wanted, Infinity) ?? wanted;
  const steps = unlessRefused(nearest);
  unlessRefused(() => baker.bakedSteps(metered(bytes)));
  // A baker must refuse before it makes any splice, so the splices are made outside of `unlessRefused`.
  const splices = steps && unlessRefused(() => baker.shift(metered(bytes), steps));
  if (!splices) return false;
  const baked = applySplices(bytes, splices);
  check(applySplices(baked, baker.shift(metered(baked), -steps)).equals(bytes), 'The bake is not reversed');
  return true;
}

/** Whether the file was written, and not refused. */
function tryFile(bytes, edit, steps) {
  const format = identify(metered(bytes));
  const editor = editorFor(format);
  const print = fingerprint(metered(bytes), format);
  readStoredGain(metered(bytes), format);

  if (editor.baker) tryBake(bytes, editor.baker, steps);

  const splices = unlessRefused(() => editor.plan(metered(bytes), edit));
  if (!splices) return false;
  const after = applySplices(bytes, splices);
  check(after.length < bytes.length + 16384, 'The file grew too much');
  check(undone(bytes, splices).equals(bytes), 'The inverse does not give the first bytes');
  check(identify(metered(after)) === format, 'The format changed');
  // Behind audio of doubtful length, the fingerprint of these formats takes in the tags.
  const mayCoverTags = ['wav', 'rf64', 'aiff'].includes(format) && /ID3|APETAGEX/.test(bytes.toString('latin1'));
  const keepsFingerprint = fingerprint(metered(after), format) === print;
  check(
    keepsFingerprint || (mayCoverTags && hasSameAudio(metered(bytes), metered(after), format)),
    'The audio changed',
  );
  check(editor.plan(metered(after), edit).length === 0, 'A second plan is not empty');
  const { stored } = readStoredGain(metered(after), format);
  check(
    stored.trackGain === (edit.tags?.trackGain ?? null) && !stored.conflicting && !stored.untidy,
    'The gain is not as asked',
  );

  const fields = editor.read(metered(bytes));
  const restoring = unlessRefused(() => editor.plan(metered(after), { kind: 'restore', fields }));
  const spelling = (list) => list.map(({ place, key, text }) => `${place} ${key}=${text}`).sort();
  if (restoring) {
    check(
      isDeepStrictEqual(spelling(editor.read(metered(applySplices(after, restoring)))), spelling(fields)),
      'The fields are not restored',
    );
  }
  return true;
}

function keepingFailure(bytes, index, request, action) {
  try {
    return action();
  } catch (error) {
    const path = joinPath(tmpdir(), `evengain-fuzz-${SEED}-${index}`);
    writeFileSync(path, bytes);
    throw new Error(`${error.message}: ${path} with ${JSON.stringify(request)}`, { cause: error });
  }
}

test.each(Object.keys(SEEDS).map((name, i) => [name, i]))(
  'mutations of %s give a valid plan or a refusal',
  (name, i) => {
    const random = seededRandom(SEED * 1000 + i);
    const plain = SEEDS[name]();
    const originals = [plain, edited(plain)];
    let written = 0;
    for (let run = 0; run < RUNS; run++) {
      const bytes = mutate(originals[run % 2], random);
      const edit = randomEdit(random);
      if (keepingFailure(bytes, i, edit, () => tryFile(bytes, edit, random(9) - 4))) written++;
    }
    expect(written).toBeGreaterThan(RUNS / 20);
  },
);

const short = (extension, args, channels = 2) => encoded(extension, args, busySource(channels, 16000, 0.3));
const checksummed = () => {
  const block = [data(2), pair(soundingChannel(150), soundingChannel(140)), fill(20)];
  return join(
    ...[1, 3, 1, 2, 1].map((count) => adtsFrame(Array(count).fill(block), { channels: 2, hasChecksums: true })),
  );
};
const BAKE_SEEDS = {
  'AAC in MP4': () => short('m4a', []),
  'AAC in fragments': () => short('m4a', ['-frag_duration', '100000', '-movflags', 'empty_moov']),
  'four channels of ADTS': () => short('aac', ['-aac_pce', '1'], 4),
  'ADTS with checksums': checksummed,
  Vorbis: () => short('ogg', ['-c:a', 'libvorbis']),
  'chained Vorbis': () =>
    join(ogg('ogg', [], { segmentsPerPage: 5 }), short('ogg', ['-c:a', 'vorbis', '-strict', '-2'])),
};
const CODEC_LANDMARKS = ['esds', 'stsc', 'stsz', 'tfhd', 'trun', 'vorbis', 'OggS'];

test.each(Object.keys(BAKE_SEEDS).map((name, i) => [name, 500 + i]))(
  'mutations of %s give a bake that can be reversed, or a refusal',
  (name, i) => {
    const random = seededRandom(SEED * 1000 + i);
    const original = BAKE_SEEDS[name]();
    let baked = 0;
    for (let run = 0; run < 3 * RUNS; run++) {
      const bytes = mutate(original, random, CODEC_LANDMARKS);
      const { baker } = editorFor(identify(bufferSource(bytes)));
      const steps = [-4, -1, 3][random(3)];
      if (baker && keepingFailure(bytes, i, steps, () => tryBake(bytes, baker, steps))) baked++;
    }
    expect(baked).toBeGreaterThan(RUNS / 20);
  },
);
