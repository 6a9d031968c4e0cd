import type { Format } from '../../src-shared/formats.ts';

/** What a file's headers claim. Any of it may be missing or wrong: the decoder's output has the last word. */
export interface StreamHints {
  format: Format;
  bitsPerSample: number | null;
  sampleRate: number | null;
  channels: number | null;
  /** Null unless a header states the length; never an estimate from the bit rate. */
  declaredSeconds: number | null;
}
