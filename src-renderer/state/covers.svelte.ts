import { coverUrl } from '../../src-shared/bridge.ts';

/** Of a browser's six connections, one carries events, one audio, and commands must always find a free one. */
const MAX_REQUESTS = 3;
/** Several screens of covers, which is some megabytes of thumbnails. */
const MAX_CACHED = 400;

/** The address of a picture, or null for an album that has none. */
export type CoverSource = string | null;

interface Request {
  albumId: number;
  signal: AbortSignal;
  deliver: (source: CoverSource) => void;
}

/** Fetches covers a few at a time, and keeps the latest so that a card which moves shows its cover at once. */
export class Covers {
  #generation = $state(0);
  // eslint-disable-next-line svelte/prefer-svelte-reactivity -- covers are delivered, not watched
  readonly #cache = new Map<number, { source: CoverSource; generation: number }>();
  readonly #queue: Request[] = [];
  #running = 0;

  /** Undefined if the cover has not been fetched. */
  cached(albumId: number): CoverSource | undefined {
    return this.#cache.get(albumId)?.source;
  }

  /** For an effect, which then runs again when covers expire. Returns a function that cancels the request. */
  request(albumId: number, deliver: Request['deliver']): () => void {
    const controller = new AbortController();
    const generation = this.#generation;
    const entry = this.#cache.get(albumId);
    if (entry?.generation === generation) this.#keep(albumId, entry.source);
    else this.#queue.push({ albumId, deliver, signal: controller.signal });
    queueMicrotask(() => this.#next());
    return () => controller.abort();
  }

  /** A scan may have found new pictures. */
  expire(): void {
    this.#generation++;
  }

  #next(): void {
    while (this.#running < MAX_REQUESTS) {
      const request = this.#queue.shift();
      if (!request) return;
      if (!request.signal.aborted) void this.#fetch(request);
    }
  }

  async #fetch({ albumId, signal, deliver }: Request): Promise<void> {
    this.#running++;
    try {
      const response = await fetch(coverUrl(albumId), { signal, priority: 'low' });
      const source = response.status === 200 ? URL.createObjectURL(await response.blob()) : null;
      this.#keep(albumId, source);
      deliver(source);
    } catch {
      if (!signal.aborted) deliver(null);
    }
    this.#running--;
    this.#next();
  }

  /** A map keeps its order, so the entry that was used longest ago comes first. */
  #keep(albumId: number, source: CoverSource): void {
    if (this.cached(albumId) === source) this.#cache.delete(albumId);
    else this.#drop(albumId);
    this.#cache.set(albumId, { source, generation: this.#generation });
    const [oldest = albumId] = this.#cache.keys();
    if (this.#cache.size > MAX_CACHED) this.#drop(oldest);
  }

  #drop(albumId: number): void {
    const source = this.cached(albumId);
    if (source) URL.revokeObjectURL(source);
    this.#cache.delete(albumId);
  }
}
