import { batchesOf } from '../base/pacing.ts';
import type { Library } from '../library/library.ts';
import type { ScanRequest } from './scan.ts';

export interface WantedServices {
  library: Library;
  /** Scans as a job of its own, and tells the user of any failure. */
  scanFiles(request: ScanRequest): Promise<void>;
}

/** A page asks again at each change of the library. A file that a scan could not reach must not start one each time. */
const RETRY_MS = 30_000;
/** Someone who plays a whole library needs only its first tracks ahead of the rest. */
const MOST_TRACKS = 500;

/** Has the tracks that the user opens or plays measured next. */
export class Wanted {
  readonly #services: WantedServices;
  readonly #scans = new Map<string, Promise<void>>();

  constructor(services: WantedServices) {
    this.#services = services;
  }

  /** Those of the tracks that are waiting, with the rest of their albums. */
  albumsOf(trackIds: number[]): void {
    const [first = []] = batchesOf(trackIds, MOST_TRACKS);
    void this.#measure('albums', first);
  }

  /** Resolves once the track itself is measured, or cannot be. The rest of its album follows. */
  async track(id: number): Promise<void> {
    await this.#measure('track', [id]);
    const { lists } = this.#services.library;
    this.albumsOf(lists.trackIdsOf([...lists.albumIdsOf([id]).values()]));
  }

  /** Resolves when the scans under way have ended. */
  async close(): Promise<void> {
    await Promise.all(this.#scans.values());
  }

  async #measure(extent: 'track' | 'albums', trackIds: number[]): Promise<void> {
    const { library, scanFiles } = this.#services;
    const keyOf = (path: string): string => `${extent}:${path}`;
    const waiting = library.tracks.waitingPathsOf(trackIds);
    const named = waiting.filter((path) => !this.#scans.has(keyOf(path)));
    if (named.length > 0) {
      const settings = library.settings.get(extent === 'track' ? { albumBy: 'none' } : {});
      const scanned = scanFiles({ named, settings, urgency: 'wanted' }).then(() => {
        setTimeout(() => named.forEach((path) => this.#scans.delete(keyOf(path))), RETRY_MS).unref();
      });
      for (const path of named) this.#scans.set(keyOf(path), scanned);
    }
    await Promise.all(waiting.map((path) => this.#scans.get(keyOf(path))));
  }
}
