import { readdirSync, readFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { hasShared, RICH, SHARED } from '../support/files.ts';
import {
  clear,
  edited,
  formatOf,
  plan,
  printOf,
  restore,
  set,
  spelled,
  stored,
  TAGS,
  texts,
  undone,
} from './editing.ts';
import { lacks, mutagenGain, pcmHashes, saved, tagdumpRows, verdict } from './judges.ts';
import { ODD_FILES } from './odd-files.ts';

const folders = hasShared ? ['rich', 'wild'].map((name) => join(SHARED, 'data', name)) : [RICH];
const collected = folders.flatMap((folder) =>
  readdirSync(folder)
    .filter((name) => !name.endsWith('.tsv'))
    .map((name) => [name, () => readFileSync(join(folder, name))]),
);

const REPLAYGAIN_LINES = [
  'REPLAYGAIN_ALBUM_GAIN=-12.25 dB',
  'REPLAYGAIN_ALBUM_PEAK=1.204101',
  'REPLAYGAIN_TRACK_GAIN=-6.50 dB',
  'REPLAYGAIN_TRACK_PEAK=0.988312',
];
// RFC 7845: 256 × (-12.25 - 5) and 256 × (-6.5 - 5).
const R128_LINES = ['R128_ALBUM_GAIN=-4416', 'R128_TRACK_GAIN=-2944'];
const VALIDATORS = {
  flac: ['flac', '-ts'],
  oggflac: ['flac', '-ts', '--ogg'],
  vorbis: ['ogginfo', '-q'],
  opus: ['opusinfo', '-q'],
  wavpack: ['wvunpack', '-vq'],
  matroska: ['mkvmerge', '-o', '/dev/null', '-q'],
};

/** Whether a difference that tagdump found is gain, or something that has to come with gain. */
function isAboutGain([section, key, before], file) {
  if (/replaygain_|r128_|RG_RADIO|RVA2:track/i.test(key)) return true;
  if (
    before === null &&
    /^(id3:(version|flags)|ape:version|iff:id3_chunk|vc:vendor|atom:\/moov\/udta\/meta\/hdlr)$/.test(key)
  ) {
    return true;
  }
  if (key === 'iff:size_ok') return before === false;
  if (file.name === 'mp3_v1.mp3' && key.startsWith('id3:')) return before === null;
  // tagdump takes these headers for audio, and does not follow the offsets of fragments. The decoded samples are compared.
  const hasHeaderGain = [file.before, file.after]
    .flatMap(spelled)
    .some(({ place }) => place === 'lame' || place === 'musepack');
  return (section === 'audio' && hasHeaderGain) || /^atom:\/(moof|mfra)$/.test(key);
}

describe.each([
  [hasShared ? 'rich files and files from the wild' : 'rich files', collected],
  ['odd files', Object.entries(ODD_FILES)],
])('%s', (_, sources) => {
  let files;
  beforeAll(() => {
    files = sources.map(([name, make]) => {
      const before = make();
      const after = edited(before);
      return {
        name,
        before,
        after,
        format: formatOf(before),
        paths: [before, after].map((bytes) => saved(bytes, `file${extname(name)}`)),
      };
    });
  });

  test.each(sources.map(([name], i) => [name, i]))('%s is tagged, cleared, restored and undone', (_name, i) => {
    const { before, after, format } = files[i];
    const peaks = format === 'opus' ? { trackPeak: null, albumPeak: null } : {};
    expect(stored(after)).toMatchObject({ ...TAGS, ...peaks, conflicting: false, untidy: false });
    expect(plan(after, set())).toEqual([]);
    expect(undone(before, plan(before, set())).equals(before)).toBe(true);

    const cleared = edited(after, clear());
    expect(spelled(cleared).filter(({ slot }) => slot !== 'soundCheck' && slot !== 'bake')).toEqual([]);
    const restored = [after, cleared].map((bytes) => edited(bytes, restore(before)));
    for (const bytes of restored) expect(texts(bytes)).toEqual(texts(before));
    for (const bytes of [after, cleared, ...restored]) {
      expect([formatOf(bytes), printOf(bytes)]).toEqual([format, printOf(before)]);
    }
  });

  test('ffmpeg decodes the same samples from each', () => {
    const hashes = pcmHashes(files.flatMap(({ paths }) => paths));
    expect(files.filter((_, i) => hashes[2 * i] !== hashes[2 * i + 1]).map(({ name }) => name)).toEqual([]);
  });

  test.skipIf(lacks('tagdump'))('tagdump finds nothing but gain changed', () => {
    // It does not read RF64, nor Matroska of unknown size.
    const judged = files.filter(({ format, name }) => format !== 'rf64' && name !== 'a live stream.webm');
    const rows = tagdumpRows(judged.map(({ paths }) => paths));
    expect(
      judged.flatMap((file, i) => rows[i].filter((row) => !isAboutGain(row, file)).map((row) => [file.name, ...row])),
    ).toEqual([]);
  });

  test.skipIf(lacks('mutagen'))('mutagen reads one copy of each key', () => {
    // It cannot open these, with or without gain.
    const judged = files.filter(
      ({ format, name }) => format !== 'matroska' && format !== 'rf64' && name !== 'a udta that ends with zeros.m4a',
    );
    const found = mutagenGain(judged.map(({ paths }) => paths[1]));
    expect(Object.fromEntries(judged.map(({ name }, i) => [name, found[i]]))).toEqual(
      Object.fromEntries(judged.map(({ name, format }) => [name, format === 'opus' ? R128_LINES : REPLAYGAIN_LINES])),
    );
  });

  test.skipIf(lacks(...Object.values(VALIDATORS).map(([program]) => program)))(
    "the formats' own tools have no new complaint",
    () => {
      const complaints = (bytes, { name, format }) => {
        const { status, output } = verdict(bytes, name, ...VALIDATORS[format]);
        return { name, status, lines: output.match(/warning|error/gi)?.length ?? 0 };
      };
      const judged = files.filter(({ format }) => VALIDATORS[format]);
      const worse = judged.flatMap((file) => {
        const [before, after] = [complaints(file.before, file), complaints(file.after, file)];
        return after.status > before.status || after.lines > before.lines ? [after] : [];
      });
      expect(worse).toEqual([]);
    },
  );
});
