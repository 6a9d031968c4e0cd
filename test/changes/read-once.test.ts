import { linkSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { bufferSource } from '../../src-main/base/byte-source.ts';
import { digest } from '../../src-main/base/digest.ts';
import { examine } from '../../src-main/scan/examine.ts';
import { list } from '../../src-main/scan/listing.ts';
import { fingerprint } from '../../src-main/tags/fingerprint.ts';
import { editorFor, identify } from '../../src-main/tags/registry.ts';
import { readThrough } from '../../src-main/tags/sketch.ts';
import { copyInto, scratch, sha256 } from '../support/files.ts';
import { ffmpeg } from '../support/programs.ts';
import { counting } from './reading.ts';
import { atTarget, only, workshop } from './workshop.ts';

const WITH_COVER = '-map 0 -map 1 -c:v copy -disposition:v attached_pic';
const ENCODINGS = {
  'plain.mp3': '-map 0 -b:a 256k -compression_level 9',
  'plain.aac': '-map 0 -b:a 256k -aac_coder fast',
  'plain.ogg': '-map 0 -c:a libvorbis -q:a 8',
  'plain.oga': '-map 0 -c:a flac',
  'plain.mka': '-map 0 -c:a flac',
  'plain.wma': '-map 0 -b:a 256k',
  'plain.wv': '-map 0',
  'plain.tta': '-map 0',
  'plain.wav': '-map 0',
  'plain.aiff': '-map 0',
  'fragments.m4a': '-map 0 -c:a alac -movflags +empty_moov -frag_duration 2000000',
  'cover.mp3': `${WITH_COVER} -b:a 256k -compression_level 9`,
  'cover.flac': WITH_COVER,
  'cover.m4a': `${WITH_COVER} -b:a 256k -aac_coder fast`,
  'cover.opus': '-map 0 -map_metadata 2 -c:a libopus -b:a 500k -vbr off -compression_level 0 -page_duration 200000',
};
const NAMES = [...Object.keys(ENCODINGS), 'chain.ogg'];
const songs = scratch();
/** One library, so that each song is decoded only once. */
const dataDir = scratch();
let coverBytes;

beforeAll(() => {
  const [cover, comments] = ['cover.png', 'comments.txt'].map((name) => join(songs, name));
  ffmpeg('-f', 'lavfi', '-i', "nullsrc=s=400x400,geq='255*random(0)':'255*random(1)'", '-frames:v', '1', cover);
  const picture = readFileSync(cover);
  coverBytes = picture.length;
  // RFC 9639 §8.8: a front cover, its MIME type, no description, four numbers that may be 0, and the data.
  const head = Buffer.from(`\0\0\0\x03\0\0\0\x09image/png${'\0'.repeat(24)}`, 'latin1');
  head.writeUInt32BE(picture.length, head.length - 4);
  const text = Buffer.concat([head, picture]).toString('base64').replaceAll('=', '\\=');
  writeFileSync(comments, `;FFMETADATA1\nMETADATA_BLOCK_PICTURE=${text}\n`);
  const noise = 'anoisesrc=d=50:r=48000:a=0.3:seed=1,pan=stereo|c0=c0|c1=0.5*c0';
  const outputs = Object.entries(ENCODINGS).flatMap(([name, args]) => [
    ...`${args} -metadata title=Song -metadata album=${name}`.split(' '),
    join(songs, name),
  ]);
  const link = join(songs, 'link.ogg');
  const linkArgs = '-map 0 -t 3 -c:a libvorbis -metadata REPLAYGAIN_TRACK_GAIN=1.00'.split(' ');
  ffmpeg('-f', 'lavfi', '-i', noise, '-i', cover, '-i', comments, ...outputs, ...linkArgs, link);
  writeFileSync(
    join(songs, 'chain.ogg'),
    Buffer.concat([join(songs, 'plain.ogg'), link].map((at) => readFileSync(at))),
  );
}, 300_000);

async function measured(name) {
  const shop = workshop({ dataDir });
  const path = copyInto(shop.folder, join(songs, name));
  await shop.scan();
  return { shop, path };
}

/** Carries out a command that must write the file, and holds what it read against the limit of its route. */
async function expectThrifty({ shop, path }, command) {
  const before = statSync(path);
  const { result, bytes } = await counting(shop.folder, command);
  const after = statSync(path);
  expect(only(result)).toMatchObject({ result: 'written' });
  const isInPlace = before.ino === after.ino && before.size === after.size;
  expect(bytes).toBeLessThanOrEqual(isInPlace ? 0.05 * before.size : before.size + after.size);

  const file = bufferSource(readFileSync(path));
  const { sketch } = shop.services.library.tracks.lastSeen(path);
  expect(sketch.digest).toBe(digest([readFileSync(path)]));
  expect(sketch.runs).toEqual(readThrough(file, identify(file)).sketch.runs);
  return isInPlace;
}

describe.each(NAMES)('%s', (name) => {
  const source = join(songs, name);

  test('is listed from under 5% of its bytes, besides its cover', async () => {
    const { result, bytes } = await counting(songs, () => list([source], { isCancelled: () => false }));
    // ffmpeg gives these two no tag that their readers know.
    if (!/\.(aac|tta)$/.test(name)) expect(result[0].tags.title).toBe('Song');
    const cover = name.startsWith('cover') ? coverBytes * (name.endsWith('.opus') ? 4 / 3 : 1) : 0;
    expect(bytes - cover).toBeLessThan(0.05 * statSync(source).size);
  });

  test('is examined in one reading', async () => {
    const { result, bytes } = await counting(songs, () => examine({ path: source }));
    const file = bufferSource(readFileSync(source));
    expect(result.fingerprint).toBe(fingerprint(file, identify(file)));
    expect(bytes / file.size).toBeLessThan(1.1);
  });

  test('is changed and changed back within the limits of each route', async () => {
    const song = await measured(name);
    const { shop, path } = song;
    await expectThrifty(song, () => shop.apply(path, atTarget(-18)));
    expect(await expectThrifty(song, () => shop.apply(path, atTarget(-18.5)))).toBe(true);
    const again = await counting(shop.folder, () => shop.apply(path, atTarget(-18.5)));
    expect([only(again.result).result, again.bytes]).toEqual(['unchanged', 0]);
    await expectThrifty(song, () => shop.clear());
    for (let batch = 0; batch < 3; batch++) await expectThrifty(song, () => shop.undo());
    expect(sha256(path)).toBe(sha256(source));
  });
});

test("a later link's gain is missing from the first list, and is found when the file is examined", async () => {
  const path = join(songs, 'chain.ogg');
  const [listing] = await list([path], { isCancelled: () => false });
  const { stored } = await examine({ path, listedStamp: listing.stamp });
  expect([listing.stored.trackGain, stored.trackGain]).toEqual([null, 1]);
});

test('a write back over a hard link reads each version once', async () => {
  const shop = workshop({ dataDir });
  const path = copyInto(shop.folder, join(songs, 'plain.mp3'));
  linkSync(path, join(scratch(), 'other name'));
  await shop.scan();
  await expectThrifty({ shop, path }, () => shop.apply(path, { settings: { hardLinks: 'keep' } }));
});

test('a track without a sketch, as library format 2 left it, is read once and then has one', async () => {
  const song = await measured('cover.flac');
  const { shop, path } = song;
  shop.services.library.tracks.forgetSketch(path);
  const { bytes } = await counting(shop.folder, () => shop.apply());
  expect(bytes / statSync(path).size).toBeGreaterThanOrEqual(1);
  await expectThrifty(song, () => shop.apply(path, atTarget(-18.5)));
});

test('a copy of a file that has decayed under its stamp fails, and the next try reads the file', async () => {
  const { shop, path } = await measured('plain.mp3');
  const { tracks } = shop.services.library;
  const { stamp, sketch } = tracks.lastSeen(path);
  tracks.noteRetagged(path, stamp, tracks.byPath(path).stored, { ...sketch, digest: '0'.repeat(32) });
  expect([only(await shop.apply()).result, sha256(path)]).toEqual(['failed', sha256(join(songs, 'plain.mp3'))]);
  expect(only(await shop.apply()).result).toBe('written');
});

describe('an editor that spoils a byte that was not read is caught', () => {
  const middle = (bytes) => bytes.length >> 1;
  const inCover = (bytes) => bytes.indexOf('IDAT') + (coverBytes >> 1);
  test.each([
    ...['cover.mp3', 'cover.m4a', 'cover.opus', 'chain.ogg', 'plain.mka', 'plain.wav'].map((name) => [name, 'audio']),
    ...['cover.mp3', 'cover.flac', 'cover.m4a'].map((name) => [name, 'cover']),
  ])('in %s, in the %s', async (name, part) => {
    const { shop, path } = await measured(name);
    await shop.apply();
    const bytes = readFileSync(path);
    const offset = (part === 'audio' ? middle : inCover)(bytes);
    const fault = { offset, remove: 1, insert: Buffer.of(bytes[offset] ^ 1) };
    const editor = editorFor(identify(bufferSource(bytes)));
    const { plan } = editor;
    const faulty = (file, edit) => [...plan(file, edit), fault].sort((a, b) => a.offset - b.offset);
    const spy = vi.spyOn(editor, 'plan').mockImplementation(faulty);
    onTestFinished(() => spy.mockRestore());
    const { reason } = only(await shop.apply(path, atTarget(-18.5)));
    expect(reason).toMatch(part === 'audio' ? /its audio/ : /another tag/);
    expect(readFileSync(path).equals(bytes)).toBe(true);
  });
});
