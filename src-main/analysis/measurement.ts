import type { Levels } from '../../src-shared/gain.ts';

/** All that one pass over the samples yields. No setting bears on it. */
export interface Measurement extends Levels {
  durationSeconds: number;
  sampleRate: number;
  channels: number;
  rangeLu: number | null;
  /** Like `loudnessSingle`, these count mono as one channel. */
  maxMomentary: number | null;
  maxShortTerm: number | null;
  /** Shorter than one 400 ms block. Audio that is long enough but has no loudness is silent. */
  tooShort: boolean;
  /** Both algorithms' block histograms, packed for storage and for pooling into albums. */
  histograms: Uint8Array;
}
