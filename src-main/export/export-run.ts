import type { ExportArgs, ExportedFile } from '../../src-shared/commands/export.ts';
import { roundTo } from '../../src-shared/decibels.ts';
import { changesLoudness } from '../../src-shared/effects.ts';
import type { Settings } from '../../src-shared/settings.ts';
import type { Measurement } from '../analysis/measurement.ts';
import { UndecodedBitstream } from '../audio/bitstream/carriage.ts';
import { describeError } from '../base/errors.ts';
import { pacer } from '../base/pacing.ts';
import type { TrackSet } from '../library/levelled-tracks.ts';
import type { Library } from '../library/library.ts';
import type { Track } from '../library/track.ts';
import type { Job } from '../pool/job.ts';
import type { RunOptions } from '../pool/supervised-worker.ts';
import type { TaskClient } from '../pool/worker-pool.ts';
import { jobsOf } from '../scan/scan.ts';
import type { Destination } from './destinations.ts';
import { type GainGroup, gainGroups, type GroupGain, groupGain, needsLevels, shapedLevels } from './gains.ts';
import type { OutputFolder } from './output-folder.ts';
import { mayNeedDownmix } from './output-format.ts';
import type { Tree } from './places.ts';
import type { Source } from './source.ts';
import type * as Tasks from './tasks.ts';

export type ExportOptions = Omit<ExportArgs, 'settings'> & { settings: Settings };

export interface ExportServices {
  library: Library;
  run: TaskClient<typeof Tasks>;
  job: Job;
  folder: OutputFolder;
}

interface Copy {
  track: Track;
  group: GainGroup;
  output: string;
  replaces: boolean;
}

const TAKEN = 'A file of this name is there already. Ask to overwrite it, or choose another folder.';
const ORIGINAL = 'The copy would replace an original. Choose another folder.';
const STOPPED = 'The export was stopped before this file was done.';

/** One export of tracks that have been scanned: name the copies, measure what the effects change, and write. */
export class ExportRun {
  readonly #services: ExportServices;
  readonly #options: ExportOptions;
  /** By path, in the order of the paths. A file counts as stopped until something else becomes of it. */
  readonly #files = new Map<string, ExportedFile>();
  readonly #shaped = new Map<number, Measurement>();
  readonly #gains = new Map<GainGroup, GroupGain>();
  readonly #pace = pacer();

  constructor(services: ExportServices, options: ExportOptions) {
    this.#services = services;
    this.#options = options;
  }

  async run(set: TrackSet, tree: Tree): Promise<ExportedFile[]> {
    let copies = await this.#plan(await gainGroups(this.#services.library, set, this.#options), tree);
    if (needsLevels(this.#options)) copies = await this.#measure(copies);
    await this.#eachTrack('writing', copies, (copy, options) => this.#write(copy, options));
    return [...this.#files.values()];
  }

  async #plan(groups: GainGroup[], tree: Tree): Promise<Copy[]> {
    const { run, job, folder } = this.#services;
    const { format, overwrite } = this.#options;
    const named = groups.flatMap((group) => group.tracks.map((track) => ({ track, group })));
    if (named.length === 0) return [];
    named.sort((a, b) => (a.track.path < b.track.path ? -1 : 1));
    const request = { ...tree, paths: named.map(({ track }) => track.path), out: folder.path, format, overwrite };
    const destinations = await run('planDestinations', request, { signal: job.signal });
    const copies: Copy[] = [];
    for (const [index, { track, group }] of named.entries()) {
      const destination = destinations[index]!;
      const undecoded = track.audio?.bitstream?.isDecoded === false && track.audio.bitstream.kind;
      if (!track.audio) this.#record(track, 'failed', track.error);
      else if (undecoded) this.#record(track, 'skipped', new UndecodedBitstream(undecoded).message);
      else if (!destination || (await this.#isOriginal(destination))) this.#record(track, 'skipped', ORIGINAL);
      else if (destination.occupant !== null && !overwrite) this.#record(track, 'skipped', TAKEN, destination.output);
      else {
        this.#record(track, 'skipped', STOPPED);
        copies.push({ track, group, output: destination.output, replaces: destination.occupant !== null });
      }
      await this.#pace();
    }
    return copies;
  }

  /** Any track that the library knows is an original, selected or not, unless an export made it. */
  async #isOriginal({ occupant }: NonNullable<Destination>): Promise<boolean> {
    const { library, run } = this.#services;
    if (!this.#options.overwrite || occupant === null || !library.tracks.byPath(occupant)?.audio) return false;
    return !(await run('isOwnCopy', occupant));
  }

  /** An equalizer and a downmix change the loudness. Returns the copies whose gain is then known. */
  async #measure(copies: Copy[]): Promise<Copy[]> {
    const { format, effects } = this.#options;
    const members = [...new Set(copies.map(({ group }) => group))]
      .flatMap((group) => group.members.map((track) => ({ track, group })))
      .filter(({ track }) => changesLoudness(effects) || mayNeedDownmix(format, track.audio!.channels));
    const failures = new Map<GainGroup, string>();
    await this.#eachTrack('measuring', members, async ({ track, group }, options) => {
      try {
        const request = { source: this.#sourceOf(track), format, effects };
        this.#shaped.set(track.id, await this.#services.run('measureShaped', request, options));
      } catch (error) {
        const culprit = group.members.length > 1 ? `Its album's gain needs ${track.path}, which failed. ` : '';
        failures.set(group, culprit + describeError(error));
      }
      return !failures.has(group);
    });
    if (this.#services.job.signal.aborted) return [];
    for (const { track, group } of copies) if (failures.has(group)) this.#record(track, 'failed', failures.get(group)!);
    return copies.filter(({ group }) => !failures.has(group));
  }

  #gainOf(group: GainGroup): GroupGain {
    const gain =
      this.#gains.get(group) ??
      groupGain(
        shapedLevels(this.#services.library, group, this.#shaped, this.#options.settings)!,
        group.offsetDb,
        this.#options,
      );
    this.#gains.set(group, gain);
    return gain;
  }

  async #write({ track, group, output, replaces }: Copy, options: RunOptions): Promise<boolean> {
    const { run, job, folder } = this.#services;
    const { format, quality, effects } = this.#options;
    try {
      const { gainDb, withheldDb } = this.#gainOf(group);
      const request = { source: this.#sourceOf(track), format, quality, effects, gainDb, output, replaces };
      const report = await folder.withWorkPaths(output, (workPaths) =>
        run('writeCopy', { ...request, workPaths }, options),
      );
      const file = this.#record(track, report ? 'written' : 'skipped', report ? null : TAKEN, output);
      const gain = roundTo(gainDb + effects.boostDb, 2);
      if (report)
        Object.assign(file, { gain }, report, {
          limitedBy: report.limitedBy + withheldDb,
          notes: [...report.notes, ...group.notes],
        });
      return true;
    } catch (error) {
      // Ctrl-C reaches ffmpeg too, which may then fail before it is told to stop.
      if (!job.signal.aborted) this.#record(track, 'failed', describeError(error));
      return job.signal.aborted;
    }
  }

  /** One phase of the job, with progress by seconds of audio. `work` resolves to whether the track succeeded. */
  #eachTrack<Item extends { track: Track }>(
    phase: 'measuring' | 'writing',
    items: Item[],
    work: (item: Item, options: RunOptions) => Promise<boolean>,
  ): Promise<void> {
    const { job } = this.#services;
    const secondsOf = ({ track }: Item): number => track.audio!.durationSeconds;
    job.begin(
      phase,
      items.length,
      items.reduce((sum, item) => sum + secondsOf(item), 0),
    );
    return job.forEach(items, jobsOf(this.#options.settings), async (item) => {
      let doneSeconds = 0;
      const onProgress = (seconds: unknown): void => {
        job.advance((seconds as number) - doneSeconds, item.track.path);
        doneSeconds = seconds as number;
      };
      const succeeded = await work(item, { signal: job.signal, onProgress });
      onProgress(secondsOf(item));
      job.finishFile(!succeeded);
    });
  }

  #sourceOf({ path, home, format, audio }: Track): Source {
    return { path, home, format, durationSeconds: audio!.durationSeconds, ffmpeg: this.#options.settings.ffmpeg };
  }

  #record(
    { path }: Track,
    result: ExportedFile['result'],
    reason: string | null,
    output: string | null = null,
  ): ExportedFile {
    const file = { path, result, reason, output };
    this.#files.set(path, file);
    return file;
  }
}
