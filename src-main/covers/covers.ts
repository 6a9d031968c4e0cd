import { join } from 'node:path';
import type { Library } from '../library/library.ts';
import type { WorkerPool } from '../pool/worker-pool.ts';
import type * as Tasks from './tasks.ts';

export type Cover = Tasks.Cover;

/** An album's first tracks are enough to tell whether it has a cover. */
const TRACKS_TRIED = 3;

/** Fewer than the interactive pool has workers, so that Play and Inspect never queue behind covers. */
const AT_ONCE = 2;

export class Covers {
  readonly #services: { dataDir: string; library: Library; interactivePool: WorkerPool };
  readonly #waiting: (() => void)[] = [];
  #underWay = 0;

  constructor(services: { dataDir: string; library: Library; interactivePool: WorkerPool }) {
    this.#services = services;
  }

  async of(albumId: number, signal?: AbortSignal): Promise<Cover | null> {
    const { dataDir, library, interactivePool } = this.#services;
    const ids = library.lists.trackIdsOf([albumId]).slice(0, TRACKS_TRIED);
    const tracks = ids
      .flatMap((id) => library.tracks.byIds([id]))
      .map(({ path, home, format }) => ({ path, home, format }));
    if (tracks.length === 0) return null;
    const cachePath = join(dataDir, 'covers', `${albumId}.thumb`);
    const request = { tracks, cachePath, ffmpeg: library.settings.get().ffmpeg };
    return this.#inTurn(() => interactivePool.client<typeof Tasks>('covers')('thumbnail', request, { signal }));
  }

  /** The newest request goes first: Electron does not pass on that the page has given up the covers that it scrolled past. */
  async #inTurn<T>(work: () => Promise<T>): Promise<T> {
    if (this.#underWay < AT_ONCE) this.#underWay++;
    else await new Promise<void>((resolve) => this.#waiting.push(resolve));
    try {
      return await work();
    } finally {
      const next = this.#waiting.pop();
      if (next) next();
      else this.#underWay--;
    }
  }
}
