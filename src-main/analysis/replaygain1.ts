import type { Histogram } from './histogram.ts';
import { KernelCounts } from './kernel-counts.ts';
import type { Kernel } from './kernel.ts';
import type { EnergySink } from './stretches.ts';

/** Levels are those of 16-bit samples, in hundredths of a dB from 0 to 120 dB. */
export const RG1_BINS_PER_DB = 100;
export const RG1_BINS = 120 * RG1_BINS_PER_DB;
const FULL_SCALE_POWER = 32768 ** 2;
const WINDOWS_PER_SECOND = 20;
/** A track's level is the level that the loudest twentieth of its windows reach. */
const LOUDEST_SHARE = 20;
/** The bin of the proposal's pink noise, which needs no gain. */
const REFERENCE_BIN = 6482;

/** Sorts the 50 ms windows of ReplayGain 1 by level. An unfinished last window is dropped. */
export class ReplayGain1Windows implements EnergySink {
  readonly windows: KernelCounts;
  readonly periodFrames: number;
  readonly parts = 1;
  readonly #kernel: Kernel;
  /** The energy of a window whose level is 0 dB. */
  readonly #floorEnergy: number;

  constructor(kernel: Kernel, sampleRate: number, channels: number) {
    this.windows = new KernelCounts(kernel, RG1_BINS);
    this.periodFrames = Math.ceil(sampleRate / WINDOWS_PER_SECOND);
    this.#kernel = kernel;
    this.#floorEnergy = (this.periodFrames * channels) / FULL_SCALE_POWER;
  }

  add(energies: number, count: number): void {
    this.#kernel.run.countLevels(energies, count, this.#floorEnergy, 10 * RG1_BINS_PER_DB, this.windows.address);
  }
}

export function replayGain1Db(windows: Histogram): number | null {
  if (windows.total === 0) return null;
  return (REFERENCE_BIN - windows.binFromTop(Math.ceil(windows.total / LOUDEST_SHARE) - 1)) / RG1_BINS_PER_DB;
}
