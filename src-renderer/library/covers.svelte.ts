/* eslint-disable svelte/prefer-svelte-reactivity -- covers are delivered to those who ask, not watched */
import { coverUrl } from '../../src-shared/bridge.ts';

/** Of a browser's six connections, one carries events, one audio, and commands must always find a free one. */
const MAX_REQUESTS = 3;
/** Several screens of covers, which is some megabytes of thumbnails. */
const MAX_CACHED = 400;

/** The address of a picture, or null for an album that has none. */
export type CoverSource = string | null;
type Deliver = (source: CoverSource) => void;

/** One fetch serves all the rows of an album. */
interface Request {
  waiting: Set<Deliver>;
  controller: AbortController;
  isSent: boolean;
}

/** Fetches covers a few at a time, and keeps the latest so that a card which moves shows its cover at once. */
export class Covers {
  #generation = $state(0);
  readonly #cache = new Map<number, { source: CoverSource; generation: number }>();
  readonly #requests = new Map<number, Request>();
  #sentCount = 0;

  /** Undefined if the cover has not been fetched. */
  cached(albumId: number): CoverSource | undefined {
    return this.#cache.get(albumId)?.source;
  }

  /** Call this in an effect, which then runs again when covers expire. Returns a function that withdraws the request. */
  request(albumId: number, deliver: Deliver): () => void {
    const generation = this.#generation;
    const entry = this.#cache.get(albumId);
    if (entry?.generation === generation) {
      this.#keep(albumId, entry.source);
      return () => {};
    }
    const request = this.#requests.get(albumId) ?? {
      waiting: new Set(),
      controller: new AbortController(),
      isSent: false,
    };
    request.waiting.add(deliver);
    this.#requests.set(albumId, request);
    queueMicrotask(() => this.#dispatch());
    return () => {
      request.waiting.delete(deliver);
      // A card that has only moved asks for its cover again before this runs, so its fetch is not cancelled.
      queueMicrotask(() => this.#dispatch());
    };
  }

  /** A scan may have found new pictures. */
  expire(): void {
    this.#generation++;
  }

  /** Cancels the fetches of covers that have scrolled away, and starts waiting ones, oldest first, up to the limit. */
  #dispatch(): void {
    for (const [albumId, request] of this.#requests) {
      if (request.waiting.size === 0) {
        request.controller.abort();
        this.#requests.delete(albumId);
      } else if (!request.isSent && this.#sentCount < MAX_REQUESTS) {
        void this.#send(albumId, request);
      }
    }
  }

  async #send(albumId: number, request: Request): Promise<void> {
    request.isSent = true;
    this.#sentCount++;
    try {
      const response = await fetch(coverUrl(albumId), { signal: request.controller.signal, priority: 'low' });
      this.#keep(albumId, response.status === 200 ? URL.createObjectURL(await response.blob()) : null);
    } catch {
      // The fetch was cancelled or the engine is out of reach. A waiting card gets the earlier picture or a sleeve.
    }
    for (const deliver of request.waiting) deliver(this.cached(albumId) ?? null);
    request.waiting.clear();
    if (this.#requests.get(albumId) === request) this.#requests.delete(albumId);
    this.#sentCount--;
    this.#dispatch();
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
