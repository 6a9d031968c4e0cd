import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { atTarget, hashesIn, only, resultsOf, workshop } from '../changes/workshop.ts';
import { lacks } from '../support/judges.ts';
import { freeform, m4a, ogg, oggCover, userData } from '../tags/builders.ts';
import { printOf, shifted } from '../tags/editing.ts';
import { python } from '../tags/judges.ts';
import { compared, decoded, encoded } from './decoders.ts';

const STEP_DB = 1.50515;
const CODECS = { ogg: 'libvorbis', opus: 'libopus', m4a: 'aac', aac: 'aac', mp3: 'libmp3lame' };

function add(shop, name, bytes = undefined) {
  const extension = name.split('.')[1];
  const path = join(shop.folder, name);
  writeFileSync(path, bytes ?? encoded(extension, ['-c:a', CODECS[extension], '-metadata', 'album=A']));
  return path;
}

const printAt = (path) => printOf(readFileSync(path));
const trackOf = async (shop, path) => (await shop.scan(path)).tracks[0];

/** Gives a function that tells by how much each file's decoded level has moved since this call. */
function watchGain(paths) {
  const before = paths.map((path) => decoded(readFileSync(path)));
  return () => paths.map((path, i) => compared(before[i], decoded(readFileSync(path))).gainDb);
}

test.each([
  ['m4a', STEP_DB / 2],
  ['aac', STEP_DB / 2],
  ['ogg', 0.05],
])('a .%s file is baked once, unbaked by another library, and undone', async (extension, withinDb) => {
  const shop = workshop();
  const path = add(shop, `a.${extension}`);
  const [original, print, gain, before] = [
    hashesIn(shop.folder),
    printAt(path),
    watchGain([path]),
    await trackOf(shop, path),
  ];
  expect(only(await shop.apply(path, { bake: 'track' }))).toMatchObject({ result: 'written', reason: null });
  const [bakedDb] = gain();
  expect(before.gain).toBeLessThan(-3);
  expect(Math.abs(bakedDb - before.gain)).toBeLessThanOrEqual(withinDb);
  expect((await trackOf(shop, path)).tagged.trackGain).toBeCloseTo(before.gain - bakedDb, 1);
  for (const bake of ['track', 'album']) expect((await shop.apply(path, { bake })).batch).toBe(null);

  await shop.apply(path, { bake: 'track', ...atTarget(-23) });
  await shop.clear();
  const other = workshop();
  const copy = add(other, `a.${extension}`, readFileSync(path));
  expect([only(await other.unbake()).result, printAt(copy)]).toEqual(['written', print]);
  expect(only(await other.unbake()).result).toBe('unchanged');

  for (let i = 0; i < 3; i++) await shop.undo();
  expect(hashesIn(shop.folder)).toEqual(original);
});

test.skipIf(lacks('mutagen')).each(['m4a', 'ogg'])(
  'a bake of a .%s file is undone after a tagger has dropped its record',
  async (extension) => {
    const shop = workshop();
    const path = add(shop, `a.${extension}`);
    const print = printAt(path);
    await shop.apply(path, { bake: 'track' });
    const code = `def judge(path):
  f = mutagen.File(path)
  del f[next(key for key in f.keys() if key.endswith(('_undo', '_bake')))]
  f.save()`;
    python(code, [[path]]);
    expect([only(await shop.undo()).result, printAt(path)]).toEqual(['written', print]);
  },
);

test.each([
  ['audio on the page of its headers', () => ogg('ogg', ['TITLE=T'], { sharing: true })],
  ['headers on many pages', () => ogg('ogg', [oggCover(3000)], { segmentsPerPage: 2 })],
  ['a page that the tags overfill', () => ogg('ogg', [`COMMENT=${'x'.repeat(64_990)}`])],
])('a Vorbis file with %s comes back byte for byte', async (_, firstLink) => {
  // One link alone is too short to be measured.
  const make = () => Buffer.concat([firstLink(), ogg('ogg', [], { serial: 8 })]);
  const shop = workshop();
  const path = add(shop, 'a.ogg', make());
  expect([only(await shop.apply(path, { bake: 'track' })).result, printAt(path) === printOf(make())]).toEqual([
    'written',
    false,
  ]);
  const baked = hashesIn(shop.folder);
  expect([only(await shop.unbake()).result, printAt(path)]).toEqual(['written', printOf(make())]);
  await shop.undo();
  expect(hashesIn(shop.folder)).toEqual(baked);
  await shop.undo();
  expect(readFileSync(path).equals(make())).toBe(true);
});

test('unbake takes out what aacgain baked, and can be undone', async () => {
  const shop = workshop();
  const original = m4a(userData([freeform('replaygain_undo', '3,3')]));
  const path = add(shop, 'a.m4a', shifted(original, -3));
  const before = hashesIn(shop.folder);
  expect([only(await shop.unbake()).result, printAt(path)]).toEqual(['written', printOf(original)]);
  expect(readFileSync(path).includes('replaygain_undo')).toBe(false);
  await shop.undo();
  expect(hashesIn(shop.folder)).toEqual(before);
});

test.each([[['mp3', 'm4a', 'ogg', 'opus']], [['ogg', 'opus']]])(
  'an album of %j keeps its balance, and is baked and unbaked as one',
  async (extensions) => {
    const shop = workshop();
    const paths = extensions.map((extension, i) => add(shop, `${i}.${extension}`));
    const [prints, gain] = [paths.map(printAt), watchGain(paths)];
    await shop.apply(shop.folder, { bake: 'album' });
    const gains = gain();
    expect(Math.max(...gains)).toBeLessThan(-3);
    expect(Math.max(...gains) - Math.min(...gains)).toBeLessThan(0.05);
    expect((await shop.apply(shop.folder, { bake: 'album' })).batch).toBe(null);
    expect(only(await shop.unbake(paths[0])).reason).toMatch(/Name the whole album/);
    await shop.unbake();
    expect(paths.map(printAt)).toEqual(prints);
  },
);

test('ALAC is said not to be bakeable, holds up its album, and gets its tags', async () => {
  const shop = workshop();
  const paths = [add(shop, '1.m4a'), add(shop, '2.m4a', encoded('m4a', ['-c:a', 'alac', '-metadata', 'album=A']))];
  const prints = paths.map(printAt);
  const held = {
    result: 'written',
    reason: expect.stringMatching(/because of 2\.m4a.*cannot be baked into Apple Lossless/),
  };
  expect((await shop.apply(shop.folder, { bake: 'album' })).files).toMatchObject([held, held]);
  expect(paths.map(printAt)).toEqual(prints);
  const { files } = await shop.apply(shop.folder, { bake: 'track' });
  expect([files[0].result, files[1].reason]).toEqual(['written', expect.stringMatching(/^Not baked.*ALAC/)]);
});

test('a Vorbis bake stays under the ceiling, wherever that lies between two units', async () => {
  const shop = workshop();
  const path = add(shop, 'a.ogg');
  for (const ceiling of [-0.5, -0.53, -0.56]) {
    const options = { bake: 'track', settings: { target: -5, ceiling, clip: 'always' } };
    await shop.apply(path, options);
    const belowDb = ceiling - 20 * Math.log10((await trackOf(shop, path)).truePeak);
    expect([belowDb >= 0, belowDb < 0.1]).toEqual([true, true]);
    expect(resultsOf(await shop.apply(path, options))).toEqual(['unchanged']);
    await shop.undo();
  }
});
