import { readdirSync, readFileSync } from 'node:fs';
import { TagLib } from 'taglib-wasm';
import { describe, expect, test } from 'vitest';
import { RICH } from '../support/files.ts';
import { apeTag, id3v1, join, tone } from './builders.ts';
import { edited, printOf, restore, texts } from './editing.ts';
import { changedBy, lacks, python, rich, saved } from './judges.ts';
import { ODD_FILES } from './odd-files.ts';

/** A long note makes every container grow, repaginate or move its audio. ID3v2.3 becomes 2.4 on the way. */
const ADD_NOTE = `from mutagen import id3, mp4
def judge(path):
    f = mutagen.File(path)
    if f.tags is None: f.add_tags()
    note = 'NOTE' * 15000
    if isinstance(f.tags, id3.ID3): f.tags.add(id3.TXXX(encoding=3, desc='note', text=note))
    else: f['\\xa9cmt' if isinstance(f, mp4.MP4) else 'note'] = note[:30000] if path.endswith('wma') else note
    f.save()`;

function withNotes(files) {
  const paths = files.map(([name, bytes]) => [saved(bytes, name)]);
  python(ADD_NOTE, paths);
  return paths.map(([path]) => readFileSync(path));
}

const RICH_NAMES = readdirSync(RICH).filter((name) => !name.includes('bigart'));

describe.skipIf(lacks('mutagen'))('after mutagen has edited other tags', () => {
  const ODD_NAMES = [
    'moov first.m4a',
    'no udta.m4a',
    'a large cover.ogg',
    'FLAC in Ogg.oga',
    'a tag.dsf',
    'unknown and duplicate frames.mp3',
    'ID3v2.2.mp3',
    'no padding.flac',
    'small pages.ogg',
  ];

  test('the fingerprint is the same, and restore brings back the earlier gain beside the edit', () => {
    const files = [
      ...RICH_NAMES.filter((name) => !name.endsWith('.mka')).map((name) => [name, rich(name)]),
      ...ODD_NAMES.map((name) => [name, ODD_FILES[name]()]),
    ];
    const retagged = withNotes(files.map(([name, bytes]) => [name, edited(bytes)]));
    files.forEach(([name, before], i) => {
      const restored = edited(retagged[i], restore(before));
      const hasNote = ['latin1', 'utf16le'].some((encoding) => restored.includes('NOTENOTE', encoding));
      expect([name, printOf(retagged[i]), texts(restored).sort(), hasNote]).toEqual([
        name,
        printOf(before),
        texts(before).sort(),
        true,
      ]);
    });
  });
});

describe('the fingerprint stays the same', () => {
  test('after TagLib has retagged a file', async () => {
    const taglib = await TagLib.initialize({ forceWasmType: 'emscripten' });
    // TagLib corrupts the rich Matroska file.
    for (const [name, bytes] of [
      ...RICH_NAMES.filter((each) => !each.endsWith('.mka')).map((each) => [each, rich(each)]),
      ['plain Matroska', ODD_FILES['Matroska.mka']()],
    ]) {
      const file = await taglib.open(new Uint8Array(bytes));
      file.tag().setTitle('Title'.repeat(2000));
      file.save();
      const after = Buffer.from(file.getFileBuffer());
      file.dispose();
      expect([name, after.equals(bytes), printOf(after)]).toEqual([name, false, printOf(bytes)]);
    }
  });

  const long = 'x'.repeat(70_000);
  for (const [program, name, args] of [
    ['metaflac', 'flac.flac', ['--remove-all', '--dont-use-padding']],
    ['metaflac', 'flac.flac', ['--add-replay-gain', '--add-seekpoint=10x', `--set-tag=A=${long}`]],
    ['vorbiscomment', 'vorbis.ogg', ['-a', '-t', `A=${long}`]],
    ['vorbisgain', 'vorbis.ogg', ['-q']],
    ['mp3gain', 'mp3_v24_v1.mp3', ['-q']],
    ['wvgain', 'wavpack.wv', ['-q']],
    [
      'mkvpropedit',
      'matroska.mka',
      ['--edit', 'info', '--set', `title=${long}`, '--edit', 'track:1', '--set', `name=${long}`, '--tags', 'all:'],
    ],
  ]) {
    test.skipIf(lacks(program))(`after ${program} ${args[0]}`, () => {
      const after = changedBy(rich(name), name, program, (path) => [...args, path]);
      expect([after.equals(rich(name)), printOf(after)]).toEqual([false, printOf(rich(name))]);
    });
  }

  test('when moov moves to the front', () => {
    expect(printOf(tone('m4a', ['-movflags', 'faststart']))).toBe(printOf(tone('m4a')));
  });

  test.each(['mp3_none.mp3', 'flac.flac', 'vorbis.ogg', 'aac.m4a', 'wav.wav', 'wavpack.wv', 'wma.wma', 'matroska.mka'])(
    'when APE and ID3v1 tags are appended to %s',
    (name) => {
      expect(printOf(join(rich(name), apeTag({ Title: 'T' }), id3v1()))).toBe(printOf(rich(name)));
    },
  );
});
