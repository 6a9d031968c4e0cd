import type { Bridge } from '../../src-shared/bridge.ts';
import { pieceUrl, type PreviewEffects } from '../../src-shared/preview.ts';
import { Problem, unwrap, type Outcome } from '../../src-shared/problem.ts';

/** One run of pieces of one track, fetched from the engine. */
export class Pieces {
  readonly #bridge: Bridge;
  readonly #trackId: number;
  readonly #effects: PreviewEffects | null;
  readonly #stream = crypto.randomUUID();
  readonly #controller = new AbortController();

  constructor(bridge: Bridge, trackId: number, effects: PreviewEffects | null) {
    this.#bridge = bridge;
    this.#trackId = trackId;
    this.#effects = effects;
  }

  /** Left and right of the original, and then of the effects at each gain. */
  async fetch(frame: number): Promise<Float32Array<ArrayBuffer>[]> {
    const url = pieceUrl(this.#trackId, { stream: this.#stream, frame, effects: this.#effects });
    const response = await fetch(url, { signal: this.#controller.signal }).catch(() => {
      throw new Problem('failed', 'Evengain does not answer. Check that it is still running, then press Play.');
    });
    if (!response.ok) unwrap((await response.json()) as Outcome<never>);
    const samples = new Float32Array(await response.arrayBuffer());
    const count = 2 * (1 + (this.#effects?.gainsDb.length ?? 0));
    const frames = samples.length / count;
    return Array.from({ length: count }, (_, channel) => samples.subarray(channel * frames, (channel + 1) * frames));
  }

  close(): void {
    if (this.#controller.signal.aborted) return;
    this.#controller.abort();
    // If this request is lost, the engine closes the stream by itself.
    this.#bridge.call('preview.close', { stream: this.#stream }).catch(() => {});
  }
}
