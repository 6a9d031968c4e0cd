import { Histogram } from './histogram.ts';
import type { EnergySink } from './stretches.ts';

/** Levels are those of 16-bit samples, in hundredths of a dB from 0 to 120 dB. */
export const RG1_BINS_PER_DB = 100;
export const RG1_BINS = 120 * RG1_BINS_PER_DB;
const FULL_SCALE_POWER = 32768 ** 2;
const WINDOWS_PER_SECOND = 20;
/** The level that counts is the one that a twentieth of the windows reach. */
const LOUDEST_SHARE = 20;
/** The bin of the proposal's pink noise, which needs no gain. */
const REFERENCE_BIN = 6482;

/** Sorts the 50 ms windows of ReplayGain 1 by level. An unfinished last window is dropped. */
export class ReplayGain1Windows implements EnergySink {
  readonly windows = new Histogram();
  readonly periodFrames: number;
  readonly parts = 1;
  readonly #channels: number;

  constructor(sampleRate: number, channels: number) {
    this.periodFrames = Math.ceil(sampleRate / WINDOWS_PER_SECOND);
    this.#channels = channels;
  }

  add(energy: number): void {
    const power = (energy * FULL_SCALE_POWER) / (this.periodFrames * this.#channels);
    this.windows.add(Math.min(RG1_BINS - 1, Math.trunc(10 * RG1_BINS_PER_DB * Math.log10(Math.max(1, power)))), 1);
  }
}

export function replayGain1Db(windows: Histogram): number | null {
  if (windows.total === 0) return null;
  return (REFERENCE_BIN - windows.binFromTop(Math.ceil(windows.total / LOUDEST_SHARE) - 1)) / RG1_BINS_PER_DB;
}
