import { execFileSync } from 'node:child_process';
import { readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { markDamaged } from '../../src-main/library/store/damage.ts';
import { copyInto, scratch, sha256 } from '../support/files.ts';
import { lacks } from '../support/judges.ts';
import { makeTone, tagdumpDiff } from '../support/programs.ts';
import { python } from '../tags/judges.ts';
import { atTarget, hashesIn, moveByCopy, only, resultsOf, skipped, workshop } from './workshop.ts';

/** Changes some bytes of a tag, as another program would. */
function retag(path, from, to) {
  const text = readFileSync(path, 'latin1');
  expect(text).toMatch(from);
  writeFileSync(path, text.replace(from, to), 'latin1');
}

describe('in any order', () => {
  test.each(['123', '132', '213', '231', '312', '321'])(
    'undoing the batches %s gives the first bytes',
    async (order) => {
      const shop = workshop();
      shop.add('mp3_v23.mp3');
      const before = hashesIn(shop.folder);
      await shop.apply();
      await shop.apply(shop.folder, { bake: 'track' });
      await shop.clear();
      for (const batch of order) await shop.undo({ batch: Number(batch) });
      expect(hashesIn(shop.folder)).toEqual(before);
      expect((await shop.history()).map(({ undoneFiles }) => undoneFiles)).toEqual([1, 1, 1]);
    },
  );

  test('an older batch leaves the gain of a newer one in force, and says so', async () => {
    const shop = workshop();
    const path = shop.add('flac.flac');
    await shop.apply();
    await shop.apply(shop.folder, atTarget(-14));
    const newer = sha256(path);
    expect(await shop.undo({ batch: 1 })).toMatchObject({ batch: null, files: [skipped(/Batch 2 has changed/)] });
    expect(sha256(path)).toBe(newer);
    expect(await shop.undo()).toMatchObject({
      batch: 2,
      files: [{ reason: expect.stringMatching(/Batch 1 .* undone too/) }],
    });
  });

  test('every batch that is in the way, or that goes with another, is named, in a dry run too', async () => {
    const shop = workshop();
    shop.add('flac.flac');
    for (const target of [-18, -16, -14]) await shop.apply(shop.folder, atTarget(target));
    expect(only(await shop.undo({ batch: 2 }))).toMatchObject(skipped(/^Batch 3 has changed/));
    expect(only(await shop.undo({ batch: 1 }))).toMatchObject(skipped(/^Batches 2 and 3 have changed/));
    expect(only(await shop.undo({ dryRun: true }))).toMatchObject({
      result: 'planned',
      reason: expect.stringMatching(/^Batches 2 and 1 .* would be undone too/),
      changes: expect.any(Array),
    });
    expect(only(await shop.undo()).reason).toMatch(/^Batches 2 and 1 .* are undone too/);
  });

  test('a file, an album and the rest of their batch are undone one after the other, after a restart', async () => {
    const first = workshop();
    const paths = ['a/1.ogg', 'a/2.ogg', 'b/1.ogg', 'c/1.ogg'].map((name) => first.add('vorbis.ogg', name));
    const original = sha256(paths[0]);
    await first.apply();
    const { albumId } = (await first.scan(paths[2])).tracks[0];
    await first.close();
    const shop = workshop(first);
    const undone = () => paths.map((path) => sha256(path) === original);
    expect(await shop.undoPaths(paths[1])).toMatchObject({ batch: 1, files: [{ path: paths[1], result: 'written' }] });
    await shop.undo({ selection: { albumIds: [albumId] } });
    expect(undone()).toEqual([false, true, true, false]);
    expect(await shop.call('history.undoable', { selection: { query: {} } })).toBe(2);
    expect(resultsOf(await shop.undo())).toEqual(['written', 'written']);
    expect(undone()).not.toContain(false);
    expect(resultsOf(await shop.undoPaths())).toEqual(Array(4).fill('unchanged'));
    expect(only(await shop.undoPaths(join(shop.folder, 'typo'))).result).toBe('failed');
  });

  test('a plain undo reports a batch that it has to skip, and the next goes on to the one before', async () => {
    const shop = workshop();
    const [older, newer] = [shop.add('vorbis.ogg', 'a/1.ogg'), shop.add('flac.flac', 'b/1.flac')];
    const original = sha256(older);
    await shop.apply(older);
    await shop.apply(newer);
    rmSync(newer);
    expect(await shop.undo()).toMatchObject({ batch: null, files: [skipped(/no longer there/)] });
    expect((await shop.undo()).batch).toBe(1);
    expect(sha256(older)).toBe(original);
  });

  test('a folder that is hidden from scans can still be undone by its name', async () => {
    const shop = workshop();
    const path = shop.add('vorbis.ogg');
    const original = sha256(path);
    await shop.apply();
    writeFileSync(join(shop.folder, '.evengain-ignore'), '');
    expect([only(await shop.undoPaths()).result, sha256(path)]).toEqual(['written', original]);
  });

  test('the history survives a damaged library', async () => {
    const first = workshop();
    const original = sha256(first.add('opus.opus'));
    await first.apply();
    await first.close();
    markDamaged(first.services.library.path);
    const shop = workshop(first);
    await shop.undo();
    expect([hashesIn(shop.folder), shop.services.events.notices.length]).toEqual([{ 'opus.opus': original }, 1]);
  });
});

describe('after a move', () => {
  test('a renamed file is found in the library without a scan, and its history follows it', async () => {
    const shop = workshop();
    const path = shop.add('flac.flac');
    const original = sha256(path);
    await shop.apply();
    await shop.clear();
    const moved = moveByCopy(path, join(shop.folder, 'new', 'name.flac'));
    expect(only(await shop.undo())).toMatchObject({ path: moved, result: 'written' });
    expect((await shop.call('history.files', { batch: 1 })).rows[0].path).toBe(moved);
    await shop.undo();
    expect(sha256(moved)).toBe(original);
  });

  test('a file that left the library is undone by its new name, and one within it by its old name too', async () => {
    const shop = workshop();
    const paths = ['flac.flac', 'vorbis.ogg'].map((name) => shop.add(name));
    const originals = paths.map(sha256);
    await shop.apply();
    const moved = [scratch(), shop.folder].map((folder, i) => moveByCopy(paths[i], join(folder, 'moved.ogg')));
    expect(resultsOf(await shop.undoPaths([dirname(moved[0]), paths[1]]))).toEqual(['written', 'written']);
    expect(moved.map(sha256)).toEqual(originals);
  });

  test('a file that was changed again at its new place goes back step by step', async () => {
    const shop = workshop();
    const original = sha256(shop.add('vorbis.ogg'));
    await shop.apply();
    renameSync(join(shop.folder, 'vorbis.ogg'), join(shop.folder, 'moved.ogg'));
    await shop.scan();
    expect(await shop.call('history.undoable', { selection: { query: {} } })).toBe(1);
    await shop.apply(shop.folder, atTarget(-14));
    expect([(await shop.undoPaths()).batch, (await shop.undoPaths()).batch]).toEqual([2, 1]);
    expect(hashesIn(shop.folder)).toEqual({ 'moved.ogg': original });
  });

  test('a file that was changed again at its new place can be undone oldest first', async () => {
    const shop = workshop();
    const original = sha256(shop.add('vorbis.ogg'));
    await shop.apply();
    renameSync(join(shop.folder, 'vorbis.ogg'), join(shop.folder, 'moved.ogg'));
    await shop.apply(shop.folder, atTarget(-14));
    expect(only(await shop.undo({ batch: 1 }))).toMatchObject(skipped(/Batch 2 has changed/));
    await shop.undo({ batch: 2 });
    expect(hashesIn(shop.folder)).toEqual({ 'moved.ogg': original });
  });

  // On Windows and macOS, so does a name that has changed only in its case or its Unicode form.
  test.skipIf(process.platform === 'win32')('history follows a file whose old name still opens it', async () => {
    const shop = workshop();
    const [path, moved] = [shop.add('vorbis.ogg'), join(shop.folder, 'moved.ogg')];
    const original = sha256(path);
    await shop.apply();
    renameSync(path, moved);
    symlinkSync(moved, path);
    await shop.apply(shop.folder, atTarget(-14));
    expect(only(await shop.undo({ batch: 1 }))).toMatchObject({ path: moved, ...skipped(/Batch 2 has changed/) });
    await shop.undo();
    expect(sha256(moved)).toBe(original);
  });

  test.each([
    ['both move', (a, b) => [moveByCopy(a, `${a}.z.mp3`), moveByCopy(b, `${b}.a.mp3`)]],
    ['they swap names', (a, b) => (renameSync(a, `${a}~`), renameSync(b, a), renameSync(`${a}~`, b), [b, a])],
  ])('two files with the same audio each get their own bytes back when %s', async (_, move) => {
    const shop = workshop();
    const paths = ['mp3_v23.mp3', 'mp3_v24.mp3'].map((name) => shop.add(name));
    const originals = paths.map(sha256);
    await shop.apply();
    const moved = move(...paths);
    await shop.undo();
    expect(moved.map(sha256)).toEqual(originals);
  });

  test('a file that has taken the name of its deleted twin gets its own bytes back', async () => {
    const shop = workshop();
    const [deleted, kept] = ['mp3_v23.mp3', 'mp3_v24.mp3'].map((name) => shop.add(name));
    const original = sha256(kept);
    await shop.apply();
    renameSync(kept, deleted);
    expect([only(await shop.undo()).result, sha256(deleted)]).toEqual(['written', original]);
    expect([only(await shop.undo()), sha256(deleted)]).toMatchObject([{ result: 'skipped' }, original]);
  });

  test('a copy is not taken for a file that is still there, or whose drive is unplugged', async () => {
    const shop = workshop();
    const path = shop.add('flac.flac');
    await shop.apply();
    const backup = copyInto(scratch(), path);
    const tagged = sha256(backup);
    await shop.apply(dirname(backup));
    expect(only(await shop.undoPaths(backup)).result).toBe('unchanged');
    renameSync(shop.folder, `${shop.folder}-away`);
    expect(only(await shop.undo())).toMatchObject(skipped(/connect that/));
    renameSync(`${shop.folder}-away`, shop.folder);
    expect([only(await shop.undo()).path, sha256(backup)]).toEqual([path, tagged]);
  });

  test('of two equal copies of a file that is gone, the user has to name one', async () => {
    const shop = workshop();
    const path = shop.add('flac.flac');
    const original = sha256(path);
    await shop.apply();
    const copies = ['a.flac', 'b.flac'].map((name) => copyInto(shop.folder, path, name));
    rmSync(path);
    expect(only(await shop.undo())).toMatchObject(skipped(/several copies/));
    await shop.undoPaths(copies[1]);
    expect(copies.map((copy) => sha256(copy) === original)).toEqual([false, true]);
  });
});

describe('after another program', () => {
  test.skipIf(lacks('tagdump')).each([
    ['flac.flac', {}],
    ['vorbis.ogg', {}],
    ['aac.m4a', {}],
    ['mp3_v24.mp3', {}],
    ['opus.opus', { bake: 'track' }],
    ['mp3_v24.mp3', { bake: 'track' }],
  ])('has edited other tags of %s, undo keeps the edit and restores the rest (%j)', async (name, options) => {
    const shop = workshop();
    const path = shop.add(name);
    const expected = copyInto(scratch(), path);
    await shop.apply(shop.folder, options);
    const edit = `def judge(path):\n  f = mutagen.File(path, easy=True); f['title'] = 'Edited ' * 900; f.save()`;
    python(edit, [[path], [expected]]);
    expect(only(await shop.undo()).result).toBe('written');
    expect(tagdumpDiff(expected, path)).toEqual([]);
  });

  test.skipIf(lacks('mutagen'))('has added Sound Check, undo keeps it', async () => {
    const shop = workshop();
    const path = makeTone(join(shop.folder, 'tone.mp3'));
    await shop.apply();
    const add = `from mutagen import id3\ndef judge(path):
  t = id3.ID3(path); t.add(id3.COMM(encoding=0, lang='eng', desc='iTunNORM', text=' 00000A2B 00000A2C')); t.save()`;
    python(add, [[path]]);
    expect(only(await shop.undo()).result).toBe('written');
    expect(readFileSync(path, 'latin1').match(/iTunNORM|replaygain/gi)).toEqual(['iTunNORM']);
  });

  test.skipIf(lacks('mutagen'))(
    "has stripped the APE tag with mp3gain's records, the bake is still reversed",
    async () => {
      const shop = workshop();
      const path = makeTone(join(shop.folder, 'tone.mp3'), { db: -9 });
      const original = readFileSync(path);
      await shop.apply(shop.folder, { bake: 'track' });
      python('from mutagen import apev2\ndef judge(path):\n  apev2.delete(path)', [[path]]);
      expect(only(await shop.undo()).result).toBe('written');
      const restored = readFileSync(path);
      expect(restored.subarray(-4000).equals(original.subarray(-4000))).toBe(true);
      expect(restored.toString('latin1')).not.toMatch(/replaygain|mp3gain/i);
    },
  );

  test('has put a backup over a baked file, which was then baked again, each bake is undone in turn', async () => {
    const shop = workshop();
    const names = ['1.mp3', '2.mp3', '3.mp3', '4.mp3'];
    const restore = () => names.forEach((name) => shop.add('mp3_v23.mp3', name));
    restore();
    const before = hashesIn(shop.folder);
    await shop.apply(shop.folder, { bake: 'track' });
    restore();
    await shop.apply(shop.folder, { bake: 'track' });
    const undo = () => shop.undoPaths(shop.folder, { settings: { jobs: 1 } });
    expect([await undo(), hashesIn(shop.folder)]).toMatchObject([{ batch: 2, counts: { written: 4 } }, before]);
    expect(await undo()).toMatchObject({ batch: null, counts: { unchanged: 4 } });
    expect((await shop.history()).map(({ undoneFiles }) => undoneFiles)).toEqual([4, 4]);
  });

  test('has written its own gain, that stays', async () => {
    const shop = workshop();
    const path = shop.add('flac.flac');
    await shop.apply();
    retag(path, /(?<=REPLAYGAIN_TRACK_GAIN=\+?)\d/, '9');
    const theirs = sha256(path);
    expect([only(await shop.undo()), sha256(path)]).toMatchObject([skipped(/changed the gain/), theirs]);
  });

  test.skipIf(lacks('mp3gain'))('has reversed the bake, that is not called a new rip', async () => {
    const shop = workshop();
    const path = shop.add('mp3_v23.mp3');
    await shop.apply(shop.folder, { bake: 'track' });
    execFileSync('mp3gain', ['-q', '-u', path]);
    const theirs = sha256(path);
    expect([only(await shop.undo()), sha256(path)]).toMatchObject([skipped(/changed the gain/), theirs]);
  });

  test('has put a new rip in its place, that stays even if it has the same tags', async () => {
    const shop = workshop();
    const path = makeTone(join(shop.folder, 'tone.flac'));
    await shop.apply();
    const tags = Object.fromEntries(
      (await shop.call('history.files', { batch: 1 })).rows[0].changes.map((c) => [c.key, c.after]),
    );
    const newRip = sha256(makeTone(path, { hz: 990, tags }));
    expect([only(await shop.undoPaths(path)), sha256(path)]).toMatchObject([skipped(/new rip/), newRip]);

    await shop.apply(shop.folder, atTarget(-14));
    expect([only(await shop.undoPaths(path)).result, sha256(path)]).toEqual(['written', newRip]);
  });

  test('has restored the file from a backup, the change counts as undone', async () => {
    const shop = workshop();
    shop.add('flac.flac');
    await shop.apply();
    shop.add('flac.flac');
    expect(await shop.undo()).toMatchObject({ batch: null, files: [{ result: 'unchanged' }] });
    expect(await shop.history()).toMatchObject([{ undoneFiles: 1 }]);
  });
});
