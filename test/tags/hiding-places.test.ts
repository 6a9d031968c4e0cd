import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { hashesIn, workshop } from '../changes/workshop.ts';
import { clear, edited, plan, restore, set, spelled, stored, texts } from './editing.ts';
import { HIDING_PLACES, STALE } from './hiding-places.ts';
import { lacks, python, saved } from './judges.ts';

const NAMES = Object.keys(HIDING_PLACES);
const GAIN_KEY = /replaygain_|r128_/i;
const made = new Map();
const fileOf = (name) => made.get(name) ?? made.set(name, HIDING_PLACES[name]()).get(name);
const isOtherStream = (name) => name.startsWith('another stream');

describe.skipIf(lacks('ffmpeg'))('gain in an unusual place', () => {
  test.each(NAMES)('is shown, replaced, cleared and restored: %s', (name) => {
    const before = fileOf(name);
    const planted = before.toString('latin1').replaceAll('\0', '').split(STALE).length - 1;
    expect(spelled(before).filter(({ text }) => text.includes(STALE)).length).toBe(planted);

    const tagged = edited(before);
    expect(stored(tagged)).toMatchObject({ trackGain: -6.5, albumGain: -12.25, conflicting: false, untidy: false });
    expect(plan(tagged, set())).toEqual([]);
    // The gain of a stream that was not measured may well be right for that stream.
    expect(tagged.includes(STALE)).toBe(isOtherStream(name));

    for (const cleared of [before, tagged].map((bytes) => edited(bytes, clear()))) {
      expect(texts(cleared)).toEqual([]);
      expect(cleared.includes(STALE)).toBe(false);
    }
    for (const changed of [tagged, edited(before, clear())]) {
      expect(texts(edited(changed, restore(before))).sort()).toEqual(texts(before).sort());
    }
  });

  test("restoring a chapter's gain keeps a title that another program has changed since", () => {
    const before = fileOf('ID3v2.3 chapters.mp3');
    const retitled = Buffer.from(edited(before, clear()).toString('latin1').replace('Caf', 'Bar'), 'latin1');
    const after = edited(retitled, restore(before));
    expect([texts(after), after.includes('Bar')]).toEqual([texts(before), true]);
  });

  test('passes the second reader in apply and clear, and undo gives the first bytes', async () => {
    const shop = workshop();
    for (const name of NAMES) writeFileSync(join(shop.folder, name), fileOf(name));
    const before = hashesIn(shop.folder);
    // A new tag within the AIFF file would hide the title of the tag in front from ffmpeg, the only reader that opens it.
    const hidesTitle = expect.stringMatching(/ID3v2 in front\.aiff: .*another tag \(title\)/);
    for (const [change, refused] of [
      [shop.clear, []],
      [shop.apply, [hidesTitle]],
    ]) {
      const { files } = await change();
      expect(
        files.filter(({ result }) => result !== 'written').map(({ path, reason }) => `${path}: ${reason}`),
      ).toEqual(refused);
      expect(files).toHaveLength(NAMES.length);
      await shop.undo();
      expect(hashesIn(shop.folder)).toEqual(before);
    }
  }, 120_000);
});

/** For each path, whether a program finds any gain in the file. Each program runs once for all of them. */
const FINDERS = {
  ffmpeg(paths) {
    const inputs = paths.flatMap((path) => ['-i', path]);
    const { stderr } = spawnSync('ffmpeg', ['-hide_banner', ...inputs], { encoding: 'utf8' });
    return stderr
      .split(/^Input #/m)
      .slice(1)
      .map((text) => GAIN_KEY.test(text));
  },
  mpv(paths) {
    const args = [
      '--no-config',
      '--ao=null',
      '--ao-null-untimed',
      '--no-video',
      '--replaygain=track',
      '--display-tags=*',
    ];
    const { stdout } = spawnSync('mpv', [...args, '--msg-level=all=v', ...paths], {
      encoding: 'utf8',
      maxBuffer: 2 ** 26,
    });
    return stdout
      .split(/Running hook: ytdl_hook\/on_load$|\] Playing: /m)
      .slice(1)
      .map((text) => /Applying replay-gain|replaygain_|r128_/i.test(text));
  },
  // The others show the comments of a later link only while they play it.
  ogginfo: (paths) =>
    paths.map((path) => path.endsWith('.ogg') && GAIN_KEY.test(String(spawnSync('ogginfo', [path]).stdout))),
  mutagen(paths) {
    const code = `import re
from mutagen import apev2, id3
def text(load, path):
    try: return repr(dict(load(path)))
    except Exception: return ''
def judge(path):
    return bool(re.search('replaygain_|r128_', ''.join(text(load, path) for load in (mutagen.File, id3.ID3, apev2.APEv2)), re.I))`;
    return python(
      code,
      paths.map((path) => [path]),
    );
  },
};

test.skipIf(lacks('ffmpeg', 'mpv', 'mutagen', 'ogginfo'))(
  'ffmpeg, mpv, mutagen and ogginfo find gain before a clear, and none after it',
  () => {
    const before = NAMES.map((name) => saved(fileOf(name), name));
    const after = before.map((path, i) => saved(edited(readFileSync(path), clear()), NAMES[i]));
    const unseen = new Set(NAMES);
    for (const [program, find] of Object.entries(FINDERS)) {
      const found = find([...before, ...after]);
      expect(found, program).toHaveLength(2 * NAMES.length);
      expect(
        NAMES.filter((_, i) => found[NAMES.length + i]),
        program,
      ).toEqual([]);
      const seen = NAMES.filter((_, i) => found[i]);
      expect(seen, program).not.toEqual([]);
      for (const name of seen) unseen.delete(name);
    }
    expect([...unseen]).toEqual([]);
  },
);
