import { cancellation } from '../../../src-shared/problem.ts';
import { batchesOf, pacer } from '../../base/pacing.ts';
import { pairUp, trailsOf, type Candidate, type Sighting, type Trail } from './whereabouts.ts';
import { jobsOf } from '../../scan/scan.ts';
import { folderFinder } from '../../scan/targets.ts';
import type { ChangeRun } from '../change-run.ts';

const ROWS_AT_ONCE = 500;
const FILES_AT_ONCE = 50;

/** Finds the files that changes were made to, wherever they are now. */
export class Tracker {
  readonly #run: ChangeRun;
  readonly #libraryPath: string;
  readonly #named: Set<string>;
  readonly #folderOf: ReturnType<typeof folderFinder>;
  readonly #sightings = new Map<string, Sighting | null>();
  readonly #trails = new Map<string, Trail[]>();
  readonly #pace = pacer();
  #hasSearchedLibrary = false;

  constructor(run: ChangeRun, namedFiles: string[]) {
    this.#run = run;
    this.#libraryPath = run.services.library.path;
    this.#named = new Set(namedFiles);
    this.#folderOf = folderFinder(run.services.library);
  }

  /** The trails that were last seen at these paths or now lead to a named file, and any that contest them. */
  async locate(paths: Iterable<string>): Promise<Trail[]> {
    const wanted = await this.#load([...paths, ...this.#named]);
    await this.#sight([...this.#named]);
    const strangers = [...this.#named].filter((path) => !this.#trails.get(path)?.some(({ found }) => found));
    await this.#loadByAudio(strangers.flatMap((path) => this.#sightings.get(path)?.audio ?? []));
    await this.#pairDoubtful();
    if (!this.#hasSearchedLibrary && wanted.some(({ found }) => found === null)) {
      await this.#sightLibrary();
      await this.#pairDoubtful();
    }
    if (this.#run.job.signal.aborted) throw cancellation();
    const trails = [...this.#trails.values()].flat();
    const taken = new Set(trails.map(({ found }) => found));
    for (const trail of trails) trail.isDisplaced = trail.found === null && taken.has(trail.newest.path);
    return trails;
  }

  /** Tells the journal of the files that have moved, so that their history follows them. */
  async noteMoves(trails: Trail[]): Promise<void> {
    for (const { changes, newest, found } of trails) {
      if (found === null || found === newest.path) continue;
      const ids = changes.map(({ id }) => id);
      this.#run.journal.noteMoved(ids, found, this.#sightings.get(found)!.inode);
      await this.#pace();
    }
  }

  async #sight(paths: string[]): Promise<void> {
    const { tasks, job, settings } = this.#run;
    const unseen = paths.filter((path) => !this.#sightings.has(path));
    await job.forEach(batchesOf(unseen, FILES_AT_ONCE), jobsOf(settings), async (some) => {
      const sightings = await tasks('sight', { libraryPath: this.#libraryPath, paths: some });
      some.forEach((path, i) => this.#sightings.set(path, sightings[i] ?? null));
    });
  }

  async #sightLibrary(): Promise<void> {
    this.#hasSearchedLibrary = true;
    const { files } = await this.#run.walk(this.#run.services.library.folders.paths());
    await this.#sight([...files, ...this.#run.queries.unlistedPaths()]);
  }

  /** A trail is taken to be where it was, if its audio is and no newer trail of that path has the same. */
  async #load(paths: string[]): Promise<Trail[]> {
    const distinct = [...new Set(paths)];
    const fresh: Trail[] = [];
    for (const some of batchesOf(
      distinct.filter((path) => !this.#trails.has(path)),
      ROWS_AT_ONCE,
    )) {
      const trails = trailsOf(this.#run.queries.standingWith('path', some));
      for (const [path, own] of Map.groupBy(trails, ({ newest }) => newest.path)) this.#trails.set(path, own);
      fresh.push(...trails);
      await this.#pace();
    }
    await this.#sight(fresh.map(({ newest }) => newest.path));
    for (const trail of fresh) {
      const { path, audioAfter } = trail.newest;
      const latest = this.#trails.get(path)!.findLast(({ newest }) => newest.audioAfter === audioAfter);
      if (trail === latest && this.#sightings.get(path)?.audio === audioAfter) trail.found = path;
    }
    return distinct.flatMap((path) => this.#trails.get(path) ?? []);
  }

  async #loadByAudio(audio: string[]): Promise<void> {
    const paths: string[] = [];
    for (const some of batchesOf(new Set(audio), ROWS_AT_ONCE)) {
      for (const { path } of this.#run.queries.standingWith('audio_after', some)) paths.push(path);
      await this.#pace();
    }
    await this.#load(paths);
  }

  /** Where a trail is in doubt, all trails and all files with its audio are paired anew, so that none takes another's. */
  async #pairDoubtful(): Promise<void> {
    const all = (): Trail[] => [...this.#trails.values()].flat();
    const isDoubtful = ({ found, newest }: Trail): boolean => this.#sightings.get(found ?? '')?.inode !== newest.inode;
    const doubtfulAudio = new Set(all().flatMap((trail) => (isDoubtful(trail) ? trail.newest.audioAfter : [])));
    if (doubtfulAudio.size === 0) return;
    await this.#loadByAudio([...doubtfulAudio]);
    const contested = all().filter(({ newest }) => doubtfulAudio.has(newest.audioAfter));
    const files = Map.groupBy(this.#sightings.keys(), (path) => this.#sightings.get(path)?.audio);
    // Many taggers give a file a new inode, which means nothing while no other trail has its audio.
    const groups = [...Map.groupBy(contested, ({ newest }) => newest.audioAfter)].filter(
      ([, trails]) => trails.length > 1 || trails[0]!.found === null,
    );
    await this.#run.job.forEach(groups, jobsOf(this.#run.settings), async ([audio, trails]) => {
      const candidates: Candidate[] = [];
      for (const path of files.get(audio) ?? []) candidates.push(...(await this.#candidatesAt(path, trails)));
      pairUp(trails, candidates);
      await this.#pace();
    });
  }

  async #candidatesAt(path: string, trails: Trail[]): Promise<Candidate[]> {
    const changes = trails.map(({ newest }) => newest.id);
    const fits = await this.#run.tasks('fit', { libraryPath: this.#libraryPath, path, changes });
    const file = { path, inode: this.#sightings.get(path)!.inode, isNamed: this.#named.has(path) };
    const isAway = async ({ newest }: Trail): Promise<boolean> => (await this.#folderOf(newest.path))?.offline ?? false;
    return Promise.all(
      trails.map(async (trail, i) => ({ ...file, trail, fit: fits[i]!, isAway: await isAway(trail) })),
    );
  }
}
