import { join } from 'node:path';
import type { Library } from '../library/library.ts';
import type { WorkerPool } from '../pool/worker-pool.ts';
import type * as Tasks from './tasks.ts';

export type Cover = Tasks.Cover;

/** An album's first tracks are enough to tell whether it has a cover. */
const TRACKS_TRIED = 3;

export class Covers {
  readonly #services: { dataDir: string; library: Library; interactivePool: WorkerPool };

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
    return interactivePool.client<typeof Tasks>('covers')('thumbnail', request, { signal });
  }
}
