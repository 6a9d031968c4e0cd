import type { EnergySink } from './filter-bank.ts';
import { Histogram } from './histogram.ts';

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
  framesWanted: number;
  readonly #windowFrames: number;
  readonly #channels: number;
  #energy = 0;

  constructor(sampleRate: number, channels: number) {
    this.#windowFrames = Math.ceil(sampleRate / WINDOWS_PER_SECOND);
    this.framesWanted = this.#windowFrames;
    this.#channels = channels;
  }

  add(energy: number, frames: number): void {
    this.#energy += energy;
    this.framesWanted -= frames;
    if (this.framesWanted > 0) return;
    const power = (this.#energy * FULL_SCALE_POWER) / (this.#windowFrames * this.#channels);
    this.windows.add(Math.min(RG1_BINS - 1, Math.trunc(10 * RG1_BINS_PER_DB * Math.log10(Math.max(1, power)))), 1);
    this.#energy = 0;
    this.framesWanted = this.#windowFrames;
  }
}

export function replayGain1Db(windows: Histogram): number | null {
  if (windows.total === 0) return null;
  return (REFERENCE_BIN - windows.binFromTop(Math.ceil(windows.total / LOUDEST_SHARE) - 1)) / RG1_BINS_PER_DB;
}
