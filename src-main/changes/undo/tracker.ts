import { cancellation } from '../../../src-shared/problem.ts';
import { batchesOf, pacer } from '../../base/pacing.ts';
import { absenceOf, type Absence } from './absence.ts';
import { Mirrors } from './mirrors.ts';
import { pairUp, trailsOf, type Candidate, type Likeness, type Sighting, type Trail } from './whereabouts.ts';
import { jobsOf } from '../../scan/scan.ts';
import { folderFinder } from '../../scan/targets.ts';
import type { ChangeRun } from '../change-run.ts';

const ROWS_AT_ONCE = 500;
const FILES_AT_ONCE = 50;

/** Finds the files that changes were made to, wherever they are now. */
export class Tracker {
  readonly #run: ChangeRun;
  readonly #libraryPath: string;
  #named: Set<string>;
  readonly #folderOf: ReturnType<typeof folderFinder>;
  /** By the path as the disk spells it. */
  readonly #sightings = new Map<string, Sighting>();
  /** For each path that has been looked at, how the disk spells it. */
  readonly #spellings = new Map<string, string>();
  readonly #mirrors = new Mirrors();
  readonly #absences = new Map<Trail, Absence>();
  readonly #trails = new Map<string, Trail[]>();
  readonly #pace = pacer();
  #hasSearchedLibrary = false;

  constructor(run: ChangeRun, namedFiles: string[]) {
    this.#run = run;
    this.#libraryPath = run.services.library.path;
    this.#named = new Set(namedFiles);
    this.#folderOf = folderFinder(run.services.library);
  }

  /** The trails that were last seen at these paths or now lead to a named file, and any others with the same audio. */
  async locate(paths: Iterable<string>): Promise<Trail[]> {
    const wanted = await this.#load([...paths, ...this.#named]);
    await this.#sight([...this.#named]);
    this.#named = new Set([...this.#named].map((path) => this.spellingOf(path)));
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
    for (const trail of trails) {
      const isLost = trail.found === null;
      trail.isDisplaced = isLost && taken.has(this.spellingOf(trail.newest.path));
      trail.isAwaited = isLost && !trail.isAmbiguous && (this.#absences.get(trail) ?? 'gone') !== 'gone';
      if (!this.#absences.has(trail)) trail.copies = [];
    }
    return trails;
  }

  /** How the disk spells a path that `locate` has looked at. */
  spellingOf(path: string): string {
    return this.#spellings.get(path) ?? path;
  }

  /** Tells the journal of the files that have moved or got a new inode, so that all of their history follows them. */
  async noteMoves(trails: Trail[]): Promise<void> {
    for (const { changes, newest, found } of trails) {
      if (found === null) continue;
      const { inode } = this.#sightings.get(found)!;
      if (found === newest.path && changes.every((change) => change.inode === inode)) continue;
      const ids = changes.map(({ id }) => id);
      this.#run.journal.noteMoved(ids, found, inode);
      await this.#pace();
    }
  }

  async #sight(paths: string[]): Promise<void> {
    const { tasks, job, settings } = this.#run;
    const unseen = paths.filter((path) => !this.#spellings.has(path));
    await job.forEach(batchesOf(unseen, FILES_AT_ONCE), jobsOf(settings), async (some) => {
      const sightings = await tasks('sight', { libraryPath: this.#libraryPath, paths: some });
      for (const [i, path] of some.entries()) {
        const sighting = sightings[i];
        this.#spellings.set(path, sighting?.path ?? path);
        if (!sighting) continue;
        this.#sightings.set(sighting.path, sighting);
        this.#mirrors.add(sighting);
      }
    });
  }

  async #sightLibrary(): Promise<void> {
    this.#hasSearchedLibrary = true;
    const { files } = await this.#run.walk(this.#run.services.library.folders.paths());
    await this.#sight([...files, ...this.#run.queries.unlistedPaths()]);
  }

  /**
   * Reads the trails of these paths from the journal. A trail counts as found if the file at its path has the trail's
   * audio. Where several trails of one path end in that audio, only the newest counts as found.
   */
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
      const sighting = this.#sightings.get(this.spellingOf(path));
      if (trail === latest && sighting?.audio === audioAfter) trail.found = sighting.path;
    }
    await this.#judgeAbsences(fresh.filter(({ found }) => found === null));
    return distinct.flatMap((path) => this.#trails.get(path) ?? []);
  }

  /** Notes, for each of these trails whose path leads nowhere, whether its file may come back. */
  async #judgeAbsences(trails: Trail[]): Promise<void> {
    for (const some of batchesOf(trails, ROWS_AT_ONCE)) {
      const changes = some.map(({ newest }) => newest.id);
      const vacancies = await this.#run.tasks('vacancies', { libraryPath: this.#libraryPath, changes });
      for (const [i, trail] of some.entries()) {
        const [{ path }, vacancy] = [trail.newest, vacancies[i]];
        if (!vacancy) continue;
        const isIndexed = this.#run.queries.indexedAudio(path) !== undefined;
        this.#absences.set(trail, absenceOf(vacancy, await this.#folderOf(path), isIndexed));
      }
    }
  }

  async #loadByAudio(audio: string[]): Promise<void> {
    const paths: string[] = [];
    for (const some of batchesOf(new Set(audio), ROWS_AT_ONCE)) {
      for (const { path } of this.#run.queries.standingWith('audio_after', some)) paths.push(path);
      await this.#pace();
    }
    await this.#load(paths);
  }

  /**
   * A trail is in doubt if its file is not at its path with its inode. All trails and all files with that trail's audio
   * are then paired anew, so that no trail takes the file of another.
   */
  async #pairDoubtful(): Promise<void> {
    const all = (): Trail[] => [...this.#trails.values()].flat();
    const isDoubtful = ({ found, newest }: Trail): boolean =>
      found !== newest.path || this.#sightings.get(found)?.inode !== newest.inode;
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
    const likenesses = await this.#run.tasks('compare', { libraryPath: this.#libraryPath, path, changes });
    const file = this.#sightings.get(path)!;
    return trails.map((trail, i) => ({
      trail,
      path,
      inode: file.inode,
      fit: likenesses[i]!.fit,
      isInPlace: path === this.spellingOf(trail.newest.path),
      isCopy: this.#existedBeside(file, trail, likenesses[i]!),
      isNamed: this.#named.has(path),
      isAway: this.#absences.get(trail) === 'away',
    }));
  }

  /** Whether a scan, the file's creation time or its neighbours show that it was there while the trail's own file was. */
  #existedBeside({ path, inode }: Sighting, { newest }: Trail, { isOlder }: Likeness): boolean {
    const wereTwins = this.#run.services.library.twins.coexisted(newest.path, path);
    if (inode !== newest.inode) return wereTwins || isOlder || this.#mirrors.isInBackup(path, newest.path, 'audio');
    // A file with the trail's inode is either a hard link, or the trail's own file, which may have replaced its twin.
    const hasOwnTrail = this.#trails.has(path);
    return (wereTwins && !hasOwnTrail) || this.#mirrors.isInBackup(path, newest.path, 'inode');
  }
}
