import { readFile } from 'node:fs/promises';
import { basename, extname, join } from 'node:path';
import type { BatchResult } from '../../src-shared/commands/changes.ts';
import { cancellation } from '../../src-shared/problem.ts';
import type { ReportTrack } from '../../src-shared/report.ts';
import type { Engine } from '../engine/engine.ts';
import type { TaskClient } from '../pool/worker-pool.ts';
import { insist, type Finding } from './checks.ts';
import type * as Tasks from './tasks.ts';
import { TONE_LUFS } from './tone.ts';

/** The reference level of ReplayGain 2. */
const TARGET_LUFS = -18;
const LOSSLESS = ['.wav', '.flac'];

export interface TrialTools {
  engine(): Engine;
  tasks: TaskClient<typeof Tasks>;
  ffmpeg: string | null;
  signal: AbortSignal | undefined;
}

/** EBU Tech 3341 allows 0.1 LU. A lossy encoder may itself change the level by a little more. */
function insistNear(path: string, what: string, found: number | null | undefined, expected: number): void {
  const tolerance = LOSSLESS.includes(extname(path)) ? 0.1 : 0.3;
  const isNear = typeof found === 'number' && Math.abs(found - expected) <= tolerance;
  insist(isNear, `${basename(path)}: ${what} is ${found ?? 'missing'}, and should be ${expected}.`);
}

/** The whole job on a folder of generated tones, a step at a time, through the commands that every host uses. */
export class Trial {
  readonly #folder: string;
  readonly #tools: TrialTools;
  readonly #originals = new Map<string, Buffer>();

  constructor(folder: string, tools: TrialTools) {
    this.#folder = folder;
    this.#tools = tools;
  }

  async generate(): Promise<Finding> {
    const { tasks, ffmpeg, signal } = this.#tools;
    const { names, lacking } = await tasks('generate', { folder: this.#folder, ffmpeg }, { signal });
    for (const name of names) this.#originals.set(name, await readFile(join(this.#folder, name)));
    const made = `${names.join(', ')}.`;
    return lacking.length === 0 ? made : { limited: `${made} This ffmpeg cannot export with ${lacking.join(', ')}.` };
  }

  async measure(): Promise<Finding> {
    const tracks = await this.#measureAnew(this.#folder, TONE_LUFS);
    return `${tracks.map(({ loudness }) => loudness?.toFixed(2)).join(', ')} LUFS, for a tone of ${TONE_LUFS}.`;
  }

  async tag(): Promise<Finding> {
    const { engine, signal } = this.#tools;
    this.#insistWritten(await engine().call('apply', this.#on(this.#folder), signal));
    return `${this.#originals.size} files written.`;
  }

  async readBack(): Promise<Finding> {
    const { engine } = this.#tools;
    const gainDb = TARGET_LUFS - TONE_LUFS;
    const paths = (await this.#measureAnew(this.#folder, TONE_LUFS)).map(({ path }) => path);
    const { rows } = await engine().call('tracks.list', {});
    for (const path of paths) {
      const row = rows.find((track) => track.path === path);
      const fields = row ? await engine().call('tracks.gainFields', { id: row.id }) : [];
      insistNear(path, 'the gain in its tag', fields.find(({ slot }) => slot === 'trackGain')?.value, gainDb);
    }
    return `Each file has a gain of +${gainDb} dB in its tag, and is as loud as before.`;
  }

  async undo(): Promise<Finding> {
    const { engine, signal } = this.#tools;
    this.#insistWritten(await engine().call('undo', this.#on(this.#folder), signal));
    for (const [name, bytes] of this.#originals) {
      insist(bytes.equals(await readFile(join(this.#folder, name))), `${name} is not what it was before.`);
    }
    return 'Each file has its original bytes.';
  }

  async export(out: string): Promise<Finding> {
    const { engine, signal } = this.#tools;
    const args = { ...this.#on(join(this.#folder, 'tone.wav')), out, format: 'wav' } as const;
    this.#insistWritten(await engine().call('export', args, signal), 1);
    await this.#measureAnew(out, TARGET_LUFS, 1);
    return `A levelled copy measures ${TARGET_LUFS} LUFS.`;
  }

  /** Two jobs, so that the trial needs few of the process's WebAssembly memories. */
  #on(path: string): { selection: { paths: string[] }; settings: { ffmpeg: string | null; jobs: number } } {
    return { selection: { paths: [path] }, settings: { ffmpeg: this.#tools.ffmpeg, jobs: 2 } };
  }

  async #measureAnew(folder: string, expectedLufs: number, count = this.#originals.size): Promise<ReportTrack[]> {
    const { engine, signal } = this.#tools;
    const { tracks } = await engine().call('scan', { ...this.#on(folder), remeasure: true }, signal);
    if (signal?.aborted) throw cancellation();
    insist(tracks.length === count, `${tracks.length} of ${count} files were found.`);
    for (const { path, error, loudness } of tracks) {
      insist(error === null, `${basename(path)}: ${error}`);
      insistNear(path, 'the loudness', loudness, expectedLufs);
    }
    return tracks;
  }

  #insistWritten({ files, counts, cancelled }: BatchResult, count = this.#originals.size): void {
    if (cancelled) throw cancellation();
    const others = files.filter(({ result }) => result !== 'written');
    const reasons = others.map(({ path, result, reason }) => `${basename(path)}: ${reason ?? result}`);
    insist(counts.written === count, [`${counts.written} of ${count} files were written.`, ...reasons].join(' '));
  }
}
