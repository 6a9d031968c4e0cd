// Takes a few short files with awkward paths through every command, and notes what other systems must agree on.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { ScanReport } from '../../../src-shared/report.ts';
import { COVER, fetchEverything, FIXTURES, visitAt } from '../exercise.ts';
import { newFolder } from '../workshop.ts';
import { outputOf, startWithFiles, type Started, type System } from './system.ts';

const LOSSLESS = 'Björk 日本語 🎵';
/** The files in it have paths of more than Windows' 260 characters. */
const LOSSY = join('R.E.M. & co', ...Array<string>(3).fill('A long name'.padEnd(80, ' of a folder').trim()));

/** Each file's place, and the fixture that it is a copy of. */
const FILES = {
  [join(LOSSLESS, "-01 it's 100% [live]; a=b, c.flac")]: 'flac.flac',
  [join(LOSSLESS, '02 #1 $HOME %PATH%.wv')]: 'wavpack.wv',
  [join(LOSSY, '01 e\u0301 (x).mp3')]: 'mp3_v23.mp3',
  [join(LOSSY, '02 ^!.opus')]: 'opus.opus',
};
const PLACES = Object.keys(FILES);
const [FLAC = ''] = PLACES;
const POLL_MS = 200;

export interface Findings {
  /** In LU or dB, by what was measured. */
  figures: Record<string, number>;
  /** Of the lossless files once they are tagged. The tags of the others depend on how a decoder rounds. */
  digests: string[];
}

function figuresOf(step: string, { tracks }: ScanReport): [string, number][] {
  return tracks.flatMap(({ path, error, loudness, gain, truePeak }) => {
    assert.equal(error, null, `${path}: ${error}`);
    const figures = { loudness, gain, peak: 20 * Math.log10(truePeak ?? NaN) };
    return Object.entries(figures).map(([name, value]): [string, number] => [
      `${step} ${extname(path)} ${name}`,
      value ?? NaN,
    ]);
  });
}

async function visitServer(server: Started): Promise<void> {
  try {
    while (!server.stdout().includes('\n')) {
      const ending = await Promise.race([server.ended, setTimeout(POLL_MS)]);
      assert(!ending, `No address was printed.\n${ending?.stderr}`);
    }
    await visitAt(server.stdout().trim(), fetchEverything);
  } finally {
    server.child.kill('SIGKILL');
    await server.ended;
  }
}

export async function tour({ node, env, pathOf, app, isWindows }: System): Promise<Findings> {
  const folder = newFolder();
  const music = join(folder, 'My Music');
  for (const [place, fixture] of Object.entries(FILES)) cpSync(join(FIXTURES, fixture), join(music, place));
  for (const album of [LOSSLESS, LOSSY]) cpSync(COVER, join(music, album, 'cover.png'));
  const at = (...parts: string[]): string => pathOf(join(music, ...parts));
  const digests = (): string[] =>
    PLACES.map((place) =>
      createHash('sha256')
        .update(readFileSync(join(music, place)))
        .digest('hex'),
    );
  const command = [...node, pathOf(join(app, 'dist', 'evengain.js')), '--data-dir', pathOf(join(folder, 'data'))];
  const start = (...args: string[]): Started =>
    startWithFiles([...command, ...args], { ...env, NODE_COMPILE_CACHE: pathOf(join(folder, 'cache')) });
  const run = (...args: string[]): Promise<string> => outputOf(start(...args));

  const original = digests();
  const scanned: ScanReport = JSON.parse(await run('scan', isWindows ? at('*') : at(), '--json'));
  assert.deepEqual(scanned.tracks.map(({ path }) => path).sort(), PLACES.map((place) => at(place)).sort());

  // One command tags all four and bakes the two that can be baked, since each start takes long in an emulator.
  await run('apply', at(), '--bake', 'track');
  const written = digests();
  assert(
    written.every((digest, index) => digest !== original[index]),
    'A file was not written.',
  );

  const copies = pathOf(join(folder, 'Copies é'));
  await run('export', at(FLAC), '--out', copies, '--eq', '1000:3');
  const again: ScanReport = JSON.parse(await run('scan', at(LOSSY), copies, '--remeasure', '--json'));
  const figures = Object.fromEntries([...figuresOf('first', scanned), ...figuresOf('baked or exported', again)]);
  assert.equal(again.tracks.length, 3);
  for (const ending of ['.mp3', '.opus']) {
    const [first = 0, baked = 0] = ['first', 'baked or exported'].map((step) => figures[`${step} ${ending} loudness`]);
    assert(Math.abs(baked - first) > 1, `The audio of the ${ending} file was not baked.`);
  }

  await run('undo');
  assert.deepEqual(digests(), original);

  await visitServer(start('serve'));

  if (isWindows) {
    // This is what arrives of `apply "…\My Music\" --dry-run`.
    await outputOf(start('apply', at(), `${at()}" --dry-run`), 2);
    assert.deepEqual(digests(), original);
    writeFileSync(join(folder, 'text.flac'), 'not music');
    await outputOf(start('export', pathOf(join(folder, 'text.flac')), '--out', pathOf(join(folder, 'new', 'er'))), 1);
    assert(!existsSync(join(folder, 'new')), 'A failed export left its folders.');
  }
  return { figures, digests: written.slice(0, 2) };
}
