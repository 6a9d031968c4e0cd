import type { PcmFormat } from '../base/pcm-format.ts';

export type StreamShape = Pick<PcmFormat, 'sampleRate' | 'channels'>;

/**
 * Works on one stream of interleaved floats, in blocks of any number of whole frames. Its constants are worked out
 * once, when it is made: to change a parameter, make a new effect.
 */
export interface Effect {
  /**
   * May overwrite the block. The result is valid until the next call. An effect that looks ahead gives frames back
   * later than it takes them, and the rest once `isLast` is set, so that the stream keeps its timing and its length.
   */
  process(samples: Float32Array, isLast: boolean): Float32Array;
  /** Only a limiter has this. */
  readonly limiting?: Limiting;
}

/** What a limiter has done so far. */
export interface Limiting {
  /** The deepest reduction so far. */
  deepestDb: number;
  /** How many frames were lowered. */
  frames: number;
}

export interface Limiter extends Effect {
  readonly limiting: Limiting;
}
