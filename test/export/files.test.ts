import { existsSync, linkSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { testEngine } from '../support/engine.ts';
import { copyInto, scratch, sha256 } from '../support/files.ts';
import { makeTone } from '../support/programs.ts';
import { exported, filesIn, hasShell, wrappedFfmpeg } from './copies.ts';

let tone;
beforeAll(() => void (tone = makeTone(join(scratch(), 'tone.wav'), { seconds: 0.5, rate: 8000 })));

/** The format comes from a file's bytes, so one short WAV serves under any name. */
function tree(...names) {
  const folder = scratch();
  for (const name of names) copyInto(folder, tone, name);
  return folder;
}

const contents = (folder) => filesIn(folder).map((name) => [name, sha256(join(folder, name))]);
const results = ({ files }) => files.map(({ result }) => result);

describe('the folder structure', () => {
  test('is kept, one bad file fails alone, and neither the originals nor the library change', async () => {
    const long = `${'語'.repeat(83)}ab`;
    const source = tree('A/CD1/-1 %d 🎵.wav', 'B/x.mp3', 'B/x.wav', `${long}.wav`);
    writeFileSync(join(source, 'B', 'text.mp3'), 'No music.');
    const [before, engine] = [contents(source), await testEngine()];
    const { out, counts, batch, fileOf } = await exported([source, join(source, 'gone.wav')], { engine });
    expect(filesIn(out)).toEqual(['A/CD1/-1 %d 🎵.flac', 'B/x (wav).flac', 'B/x.flac', `${long.slice(0, -1)}.flac`]);
    expect({ batch, ...counts }).toMatchObject({ batch: null, written: 4, failed: 2 });
    expect(fileOf('text.mp3')).toMatchObject({ result: 'failed', reason: expect.any(String), output: null });
    expect(contents(source)).toEqual(before);
    expect(await engine.call('folders.list', {})).toEqual([]);
  });

  test('starts at the deepest folder that holds all that was named', async () => {
    const source = tree('A/1.wav', 'A/2.wav', 'B/1.wav');
    expect(filesIn((await exported(join(source, 'A', '1.wav'))).out)).toEqual(['1.flac']);
    expect(filesIn((await exported([join(source, 'A', '1.wav'), join(source, 'B')])).out)).toEqual([
      'A/1.flac',
      'B/1.flac',
    ]);
  });

  test("starts at the library's folder for a selection in the app", async () => {
    const engine = await testEngine();
    await engine.scan(tree('Artist/A/1.wav', 'Artist/B/1.wav'));
    const { rows } = await engine.call('albums.list', {});
    const out = scratch();
    for (const { id } of rows) await engine.call('export', { selection: { albumIds: [id] }, out });
    expect(filesIn(out)).toEqual(['Artist/A/1.flac', 'Artist/B/1.flac']);
  });

  test.skipIf(!hasShell)('follows symbolic links as they are seen', async () => {
    const [source, far] = [tree('own.wav'), tree('Album/1.wav', 'single.wav')];
    symlinkSync(join(far, 'Album'), join(source, 'Favourite'));
    symlinkSync(join(far, 'single.wav'), join(source, 'hit.wav'));
    expect(filesIn((await exported(source)).out)).toEqual(['Favourite/1.flac', 'hit.flac', 'own.flac']);
  });
});

describe('a file that is in the way', () => {
  test('stays, unless overwriting is asked for', async () => {
    const [source, out] = [tree('a.wav', 'b.wav'), scratch()];
    writeFileSync(join(out, 'a.flac'), 'Mine.');
    expect(results(await exported(source, { out }))).toEqual(['skipped', 'written']);
    expect(readFileSync(join(out, 'a.flac'), 'latin1')).toBe('Mine.');
    expect(results(await exported(source, { out, overwrite: true }))).toEqual(['written', 'written']);
    expect(readFileSync(join(out, 'a.flac'), 'latin1')).toMatch(/^fLaC/);
    expect(filesIn(out)).toEqual(['a.flac', 'b.flac']);
  });

  test.skipIf(!hasShell)('stays if it appears while the copy is being made', async () => {
    const out = scratch();
    const ffmpeg = wrappedFfmpeg(`echo Mine. > '${join(out, 'a.flac')}'`);
    expect(results(await exported(tree('a.wav'), { out, settings: { ffmpeg } }))).toEqual(['skipped']);
    expect(filesIn(out).map((name) => readFileSync(join(out, name), 'latin1'))).toEqual(['Mine.\n']);
  });

  test.skipIf(!hasShell)('is never replaced if it is an original, under whatever name', async () => {
    const [source, out] = [tree('a.flac', 'a.wav', 'b.wav', 'c.wav', 'Sub/d.flac'), scratch()];
    const before = contents(source);
    symlinkSync(join(source, 'a.flac'), join(out, 'b.flac'));
    linkSync(join(source, 'a.flac'), join(out, 'c.flac'));
    symlinkSync(join(source, 'Sub'), join(out, 'Sub'));
    const { fileOf } = await exported(source, { out, overwrite: true });
    const refused = { result: 'skipped', reason: expect.stringContaining('would replace an original'), output: null };
    for (const name of ['b.wav', 'c.wav', 'd.flac']) expect(fileOf(name)).toMatchObject(refused);
    const inPlace = await exported([join(source, 'a.flac'), join(source, 'a.wav')], { out: source, overwrite: true });
    expect(inPlace.files).toMatchObject([refused, refused]);
    expect(contents(source)).toEqual(before);
  });

  test('is not replaced if the library knows it, unless an export made it', async () => {
    const [source, out, engine] = [tree('a.wav', 'b.wav'), tree('a.flac'), await testEngine()];
    await exported(source, { engine, out });
    await engine.scan(out);
    expect(results(await exported(source, { engine, out, overwrite: true }))).toEqual(['skipped', 'written']);
    expect(sha256(join(out, 'a.flac'))).toBe(sha256(tone));
  });
});

describe('an output folder does not feed on itself', () => {
  test.each(['paths', 'query'])('inside the source, for a selection by %s', async (kind) => {
    const [source, engine] = [tree('A/1.wav'), await testEngine()];
    const out = join(source, 'Car [new] (1)');
    for (let round = 0; round < 2; round++) {
      await engine.scan(source);
      const selection = kind === 'paths' ? { paths: [source] } : { query: {} };
      expect(results(await engine.call('export', { selection, out, overwrite: true }))).toEqual(['written']);
    }
    expect(filesIn(out)).toEqual(['A/1.flac']);
    expect(await engine.call('notices.list', {})).toMatchObject([{ message: expect.stringContaining(out) }]);
  });

  test('as the source itself', async () => {
    const source = tree('a.mp3', 'a.wav');
    for (let round = 0; round < 2; round++) await exported(source, { out: source });
    expect(filesIn(source)).toEqual(['a (wav).flac', 'a.flac', 'a.mp3', 'a.wav']);
  });
});

test('an export in which every file fails takes away the folders that it made, and no other', async () => {
  const [source, kept] = [scratch(), scratch()];
  writeFileSync(join(source, 'text.flac'), 'Not music.');
  expect(results(await exported(source, { out: join(kept, 'new', 'er') }))).toEqual(['failed']);
  expect([existsSync(kept), existsSync(join(kept, 'new'))]).toEqual([true, false]);
});

describe.skipIf(!hasShell)('a failure gives its cause and leaves nothing behind', () => {
  /** Runs these lines in place of the encoder, with the file that it is to write in `$file`. */
  const asEncoder = (lines) =>
    wrappedFfmpeg(`case "$*" in *pipe:0*) for last; do :; done; file=\${last#file:}; ${lines};; esac`);

  test.skipIf(!existsSync('/dev/full')).each(['flac', 'wav', 'mp3'])('a full disk, for %s', async (format) => {
    const ffmpeg = asEncoder('ln -s /dev/full "$file"');
    const { files, out } = await exported(tree('A/1.wav'), { format, settings: { ffmpeg } });
    expect(files).toMatchObject([{ result: 'failed', reason: 'The disk is full.', output: null }]);
    expect(existsSync(out)).toBe(false);
  });

  test('an encoder that is killed, which does not cost the earlier copy either', async () => {
    const out = scratch();
    writeFileSync(join(out, '1.flac'), 'Earlier.');
    const ffmpeg = asEncoder('echo half > "$file"; kill -9 $$');
    const { files } = await exported(tree('1.wav'), { out, overwrite: true, settings: { ffmpeg } });
    expect(files).toMatchObject([{ result: 'failed', reason: expect.stringContaining('SIGKILL') }]);
    expect(filesIn(out).map((name) => readFileSync(join(out, name), 'latin1'))).toEqual(['Earlier.']);
  });

  test('a missing encoder, before any work', async () => {
    const ffmpeg = wrappedFfmpeg('case "$*" in *-encoders*) "$REAL" "$@" | grep -v libopus; exit;; esac');
    const out = join(scratch(), 'out');
    await expect(exported(tree('1.wav'), { out, format: 'opus', settings: { ffmpeg } })).rejects.toThrow(
      /has no Opus encoder \(libopus\)/,
    );
    expect(existsSync(out)).toBe(false);
  });

  test('an output folder that is a file', async () => {
    await expect(exported(tree('1.wav'), { out: tone })).rejects.toThrow(
      `Nothing can be exported to ${tone}. A file has`,
    );
  });

  test('a cancellation, which comes after progress from files that are written side by side', async () => {
    const [engine, controller, out] = [await testEngine(), new AbortController(), scratch()];
    const settings = { jobs: 2, ffmpeg: asEncoder('echo half > "$file"; exec sleep 100') };
    const selection = { paths: [tree('1.wav', '2.wav', '3.wav')] };
    const result = engine.call('export', { selection, out, settings }, controller.signal);
    await expect.poll(() => filesIn(out)).toEqual(Array(2).fill(expect.stringMatching(/^\.evengain-export-/)));
    expect(await engine.call('activities.list', {})).toMatchObject([
      { kind: 'export', phase: 'writing', done: 0, total: 3, fraction: expect.toSatisfy((fraction) => fraction > 0) },
    ]);
    controller.abort();
    expect(await result).toMatchObject({ cancelled: true, counts: { written: 0, skipped: 3, failed: 0 } });
    expect(filesIn(out)).toEqual([]);
  });

  test('what a killed export left is swept up by the next', async () => {
    const out = scratch();
    mkdirSync(join(out, 'A'));
    writeFileSync(join(out, 'A', '.evengain-export-99999999-0a.part'), 'Half.');
    await exported(tree('A/1.wav'), { out });
    expect(filesIn(out)).toEqual(['A/1.flac']);
  });
});
