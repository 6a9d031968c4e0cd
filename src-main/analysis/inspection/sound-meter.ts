import { fromDb } from '../../../src-shared/decibels.ts';
import type { ChannelFigures } from '../../../src-shared/inspection.ts';
import { energyOf, INTENSE_DB, METER_FLOOR_DB, meterDb, peakOf } from '../../../src-shared/meter-scale.ts';

const SHORTEST_CLIPPED_RUN = 3;
const RUNS_LISTED = 100;
const FLOOR = fromDb(METER_FLOOR_DB);
const INTENSE = fromDb(INTENSE_DB);

const isAudible = (sample: number): boolean => Math.abs(sample) > FLOOR;

/** Finds samples in a row that sit at or beyond full scale, on one side. */
class ClippedRuns {
  count = 0;
  readonly listed: { frame: number; samples: number }[] = [];
  readonly #fullScale: number;
  #side = 0;
  #length = 0;

  constructor(fullScale: number) {
    this.#fullScale = fullScale;
  }

  scan(samples: Float32Array, peak: number, firstFrame: number): void {
    if (peak < this.#fullScale) return void (this.#side = 0);
    for (let index = 0; index < samples.length; index++) {
      const side = Math.abs(samples[index]!) >= this.#fullScale ? Math.sign(samples[index]!) : 0;
      this.#length = side === this.#side ? this.#length + 1 : 1;
      this.#side = side;
      if (side === 0 || this.#length < SHORTEST_CLIPPED_RUN) continue;
      if (this.#length === SHORTEST_CLIPPED_RUN) this.count++;
      if (this.count > RUNS_LISTED) continue;
      this.listed[this.count - 1] = { frame: firstFrame + index + 1 - this.#length, samples: this.#length };
    }
  }
}

/** The sound meter of one channel. */
export class SoundMeter {
  readonly #sampleRate: number;
  readonly #runs: ClippedRuns;
  #windowFrames = 0;
  #frames = 0;
  #windows = 0;
  #intenseWindows = 0;
  #highestRms = 0;
  #peak = 0;
  /** The stretch from the first sound to the last. */
  #sound: { firstFrame: number; endFrame: number; energy: number } | null = null;
  #energySinceSound = 0;

  /** `fullScale` is the largest positive sample that the source can hold. */
  constructor(sampleRate: number, fullScale: number) {
    this.#sampleRate = sampleRate;
    this.#runs = new ClippedRuns(fullScale);
  }

  /** Takes one window, which only at the end may be short. Returns the number of clipped runs that it adds. */
  addWindow(samples: Float32Array): number {
    this.#windowFrames ||= samples.length;
    const energy = energyOf(samples);
    // A short last window is padded with silence, so that a few loud samples do not pass for a loud window.
    const rms = Math.sqrt(energy / this.#windowFrames);
    this.#highestRms = Math.max(this.#highestRms, rms);
    if (samples.length === this.#windowFrames) {
      this.#windows++;
      if (rms > INTENSE) this.#intenseWindows++;
    }
    this.#addToAverage(samples, energy);

    const peak = peakOf(samples);
    const runsBefore = this.#runs.count;
    this.#peak = Math.max(this.#peak, peak);
    this.#runs.scan(samples, peak, this.#frames);
    this.#frames += samples.length;
    return this.#runs.count - runsBefore;
  }

  figures(): Omit<ChannelFigures, 'name'> {
    const sound = this.#sound;
    return {
      averageDb: meterDb(sound ? Math.sqrt(sound.energy / (sound.endFrame - sound.firstFrame)) : 0),
      peakWindowDb: meterDb(this.#highestRms),
      instantPeakDb: meterDb(this.#peak),
      intensityPercent: (100 * this.#intenseWindows) / Math.max(1, this.#windows),
      clippedRuns: this.#runs.count,
      firstClippedRuns: this.#runs.listed.map(({ frame, samples }) => ({ seconds: frame / this.#sampleRate, samples })),
    };
  }

  /** The average leaves out silence at both ends: whole windows under the floor, and then single samples. */
  #addToAverage(samples: Float32Array, energy: number): void {
    if (this.#sound) this.#energySinceSound += energy;
    if (Math.sqrt(energy / samples.length) <= FLOOR) return;
    if (!this.#sound) {
      const first = samples.findIndex(isAudible);
      this.#sound = { firstFrame: this.#frames + first, endFrame: 0, energy: 0 };
      this.#energySinceSound = energyOf(samples.subarray(first));
    }
    const end = samples.findLastIndex(isAudible) + 1;
    const trailingEnergy = energyOf(samples.subarray(end));
    this.#sound.endFrame = this.#frames + end;
    this.#sound.energy += this.#energySinceSound - trailingEnergy;
    this.#energySinceSound = trailingEnergy;
  }
}
