import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { withFile } from '../../src-main/base/file-source.ts';
import { identify } from '../../src-main/tags/registry.ts';
import { readStoredGain } from '../../src-main/tags/stored-gain.ts';
import { copyInto, RICH, scratch, sha256 } from '../support/files.ts';
import { lacks } from '../support/judges.ts';
import { ffmpeg, makeTone, PYTHON } from '../support/programs.ts';
import { decoded, exported } from './copies.ts';

const FORMATS = ['flac', 'wav', 'mp3', 'opus', 'aac'];
const STALE = /replaygain|r128_|itunnorm|itunsmpb|mp3gain|rva2|rgad/i;
const READ_WITH_MUTAGEN = `
import base64, hashlib, json, sys, mutagen, mutagen.flac
def read(path):
    file = mutagen.File(path)
    texts, pictures = {}, [picture.data for picture in getattr(file, 'pictures', [])]
    for key, value in file.tags if isinstance(file.tags, list) else file.tags.items():
        if key.startswith('APIC'): pictures.append(value.data)
        elif key == 'covr': pictures += value
        elif key == 'METADATA_BLOCK_PICTURE': pictures.append(mutagen.flac.Picture(base64.b64decode(value)).data)
        else:
            for each in value if isinstance(value, list) else [value]:
                texts.setdefault(key, []).extend((each.decode('utf8', 'replace') if isinstance(each, bytes) else str(each)).split('\\0'))
    gains = [getattr(file.info, name, None) for name in ('track_gain', 'track_peak', 'album_gain')]
    return {'texts': texts, 'pictures': [hashlib.sha256(data).hexdigest() for data in pictures], 'gains': gains}
print(json.dumps([read(path) for path in sys.argv[1:]]))
`;
const mutagen = (...paths) =>
  JSON.parse(execFileSync(PYTHON, ['-c', READ_WITH_MUTAGEN, ...paths], { encoding: 'utf8' }));

/** Title, artist, album, track and date, as each kind of tag names them. */
const VORBIS = ['TITLE', 'ARTIST', 'ALBUM', 'TRACKNUMBER', 'DATE'];
const ID3 = ['TIT2', 'TPE1', 'TALB', 'TRCK', 'TDRC'];
const KEYS = { flac: VORBIS, opus: VORBIS, mp3: ID3, wav: ID3, aac: ['©nam', '©ART', '©alb', 'trkn', '©day'] };
const SOURCES =
  'aac.m4a aiff.aiff flac.flac matroska.mka mp3_ape_v23.mp3 mp3_v24.mp3 opus.opus vorbis.ogg wavpack.wv wma.wma';

describe.skipIf(lacks('mutagen'))('as mutagen reads them', () => {
  test.each(FORMATS)('copies in %s keep tags and covers from every container, and no gain', async (format) => {
    const names = SOURCES.split(' ');
    const bigArt = join(RICH, 'flac_bigart.flac');
    const { copyOf } = await exported([...names.map((name) => join(RICH, name)), bigArt], { format, quality: 'small' });
    const [original, big, bigCopy, ...copies] = mutagen(
      join(RICH, 'flac.flac'),
      bigArt,
      copyOf('flac_bigart.flac'),
      ...names.map(copyOf),
    );
    expect(bigCopy.pictures.toSorted()).toEqual(big.pictures.toSorted());
    copies.forEach(({ texts, pictures, gains }, index) => {
      const name = names[index];
      const [title, artist, album, track, date] = KEYS[format].map((key) => texts[key]?.join('/'));
      expect([title, album, date.slice(0, 10)], name).toEqual(['Tïtle 日本語 🎵', 'Album', '1999-05-03']);
      expect(artist, name).toContain('Artist Öne');
      expect(track, name).toBe(format === 'aac' ? '(3, 12)' : '3/12');
      expect(pictures, name).toEqual(original.pictures);
      expect(gains, name).toEqual([null, null, null]);
      expect(readFileSync(copyOf(name), 'latin1').replaceAll('\0', ''), name).not.toMatch(
        /replaygain|r128_|itunnorm|mp3gain/i,
      );
      expect(Object.keys(texts).join(), name).not.toMatch(STALE);
      expect(
        withFile(copyOf(name), (file) => readStoredGain(file, identify(file)).fields),
        name,
      ).toEqual([]);
    });
  });

  test.each([
    ['flac.flac', 'flac'],
    ['mp3_v24.mp3', 'mp3'],
    ['mp3_v23.mp3', 'wav'],
    ['aac.m4a', 'aac'],
  ])('%s to %s keeps even the tags that other formats have no place for', async (name, format) => {
    const [before, after] = mutagen(join(RICH, name), (await exported(join(RICH, name), { format })).copyOf(name));
    const kept = ({ texts }) =>
      Object.fromEntries(
        Object.entries(texts)
          .filter(([key]) => !STALE.test(key) && !/^(ENCODER|TSSE|©too|.*:Encoding Params)$/.test(key))
          .map(([key, values]) => [key.toUpperCase(), values.join('/')]),
      );
    expect(kept(after)).toEqual(kept(before));
  });

  test('a slash in a name, a total, a comment and a cue sheet come across as they are meant', async () => {
    const folder = scratch();
    const tags = { artist: 'AC/DC', composer: 'Lennon / McCartney' };
    makeTone(join(folder, 'a.mp3'), {
      tags: { ...tags, Author: 'Other', genre: '(17)' },
      seconds: 0.5,
      args: ['-id3v2_version', '3'],
    });
    const cuesheet = 'TRACK 01 AUDIO\n  REM REPLAYGAIN_TRACK_GAIN -3.00 dB\n  INDEX 01 00:00:00';
    makeTone(join(folder, 'b.flac'), {
      tags: { track: '4', TOTALTRACKS: '9', comment: 'Live', cuesheet },
      seconds: 0.5,
    });
    const [fromMp3, fromFlac] = mutagen(
      ...(await exported(folder, { format: 'aac' })).files.map(({ output }) => output),
    );
    expect(fromMp3.texts).toMatchObject({
      '©ART': ['AC/DC'],
      '©wrt': ['Lennon / McCartney'],
      '©gen': ['Rock'],
      '----:com.apple.iTunes:Author': ['Other'],
    });
    expect(fromFlac.texts).toMatchObject({
      trkn: ['(4, 9)'],
      '©cmt': ['Live'],
      '----:com.apple.iTunes:CUESHEET': ['TRACK 01 AUDIO\n  INDEX 01 00:00:00'],
    });
  });

  test('an MP4 track number may pass 255, and have no total', async () => {
    const path = makeTone(join(scratch(), 'a.m4a'), { seconds: 0.5, tags: { track: '300' } });
    expect(mutagen((await exported(path)).copyOf('a.m4a'))[0].texts.TRACKNUMBER).toEqual(['300']);
  });

  test.skipIf(lacks('flac'))('Ogg FLAC and RF64 keep their tags too', async () => {
    const folder = scratch();
    const cover = join(scratch(), 'picture.png');
    ffmpeg('-f', 'lavfi', '-i', 'color=red:s=16x16', '-frames:v', '1', cover);
    const wave = makeTone(join(folder, 'b.wav'), { seconds: 0.5, tags: { title: 'B' }, args: ['-rf64', 'always'] });
    execFileSync('flac', [
      '--totally-silent',
      '--ogg',
      '-T',
      'TITLE=A',
      `--picture=${cover}`,
      '-o',
      join(folder, 'a.oga'),
      wave,
    ]);
    expect(mutagen(...(await exported(folder)).files.map(({ output }) => output))).toMatchObject([
      { texts: { TITLE: ['A'] }, pictures: [sha256(cover)] },
      { texts: { TITLE: ['B'] } },
    ]);
  });

  test("a track with no picture gets its folder's cover", async () => {
    const folder = scratch();
    copyInto(folder, join(RICH, 'mp3_v1.mp3'));
    ffmpeg('-f', 'lavfi', '-i', 'color=red:s=16x16', '-frames:v', '1', join(folder, 'cover.jpg'));
    const [{ texts, pictures }] = mutagen((await exported(folder, { format: 'opus' })).copyOf('mp3_v1.mp3'));
    expect(pictures).toEqual([sha256(join(folder, 'cover.jpg'))]);
    expect(texts.TITLE).toEqual(['V1 title']);
  });
});

test.each(FORMATS)('ffmpeg finds the tags of a CAF file, which only it can read, in a %s copy', async (format) => {
  const path = makeTone(join(scratch(), 'a.caf'), { seconds: 0.5, tags: { title: 'A=B; #1', artist: 'Björk' } });
  const copy = (await exported(path, { format })).copyOf('a.caf');
  const tags = String(
    ffmpeg('-i', copy, ...(format === 'opus' ? ['-map_metadata', '0:s:0'] : []), '-f', 'ffmetadata', '-'),
  );
  expect(tags).toMatch(/^title=A\\=B\\; \\#1$/im);
  expect(tags).toMatch(/^artist=Björk$/im);
  expect(Math.abs(decoded(copy).frames - decoded(path).frames)).toBeLessThan(format === 'aac' ? 1024 : 1);
});

for (const [format, judge, flags] of [
  ['flac', 'flac', '-wts'],
  ['opus', 'opusinfo', '-q'],
]) {
  test.skipIf(lacks(judge))(`${judge} has no warning about a copy with a large cover`, async () => {
    const { copyOf } = await exported(join(RICH, 'flac_bigart.flac'), { format });
    expect(String(execFileSync(judge, [flags, copyOf('flac_bigart.flac')]))).not.toMatch(/warn/i);
  });
}
