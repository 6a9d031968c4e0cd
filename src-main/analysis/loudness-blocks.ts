import { binOfPower, toLufs } from './gating.ts';
import { Histogram } from './histogram.ts';
import type { EnergySink } from './stretches.ts';

/** Gating blocks are one step of 100 ms apart. The maxima are sought ten times as often, at every slice. */
const SLICES_PER_STEP = 10;
const MOMENTARY_STEPS = 4;
const SHORT_TERM_STEPS = 30;
/** -180 LUFS: far below any recording, and far above what the kernel adds against denormals. */
const SILENT_POWER = 1e-18;

function levelOf(power: number): number | null {
  return power > SILENT_POWER ? toLufs(power) : null;
}

/** A window that slides over the slices' energies. */
class SlidingWindow {
  readonly #slices: Float64Array;
  readonly #steps: Float64Array;
  readonly #frames: number;
  #sliceCount = 0;
  #stepCount = 0;
  #energy = 0;
  #highestEnergy = 0;
  #latestPower = 0;

  constructor(steps: number, stepFrames: number) {
    this.#slices = new Float64Array(steps * SLICES_PER_STEP);
    this.#steps = new Float64Array(steps);
    this.#frames = steps * stepFrames;
  }

  get isFull(): boolean {
    return this.#stepCount >= this.#steps.length;
  }

  get highest(): number | null {
    return this.isFull ? levelOf(this.#highestEnergy / this.#frames) : null;
  }

  get latest(): number | null {
    return levelOf(this.#latestPower);
  }

  /** Gives the window's power by a running sum, or 0 until it is full. */
  addSlice(energy: number): number {
    const index = this.#sliceCount++ % this.#slices.length;
    this.#energy += energy - this.#slices[index]!;
    this.#slices[index] = energy;
    if (this.#energy > this.#highestEnergy) this.#highestEnergy = this.#energy;
    return this.#sliceCount < this.#slices.length ? 0 : Math.max(0, this.#energy) / this.#frames;
  }

  /** Gives that power summed afresh, since a running sum keeps the rounding errors of loud passages into quiet ones. */
  addStep(energy: number): number {
    const steps = this.#steps;
    steps[this.#stepCount++ % steps.length] = energy;
    if (!this.isFull) return 0;
    let sum = 0;
    for (let index = 0; index < steps.length; index++) sum += steps[index]!;
    this.#latestPower = sum / this.#frames;
    return this.#latestPower;
  }
}

/** The powers of windows, counted by their loudness. */
class Blocks {
  readonly histogram = new Histogram();
  /** The exact sum of the powers in the histogram. */
  power = 0;

  add(power: number): void {
    const bin = binOfPower(power);
    if (bin < 0) return;
    this.histogram.add(bin, 1);
    this.power += power;
  }
}

/** Turns K-weighted energy into momentary (400 ms) and short-term (3 s) loudness, by EBU Tech 3341. */
export class LoudnessBlocks implements EnergySink {
  readonly momentary: SlidingWindow;
  readonly shortTerm: SlidingWindow;
  readonly gatingBlocks = new Blocks();
  /** One for each slice, so that the range hardly moves when a decoder gives a few more samples at an end. */
  readonly rangeBlocks = new Blocks();
  /** One step. */
  readonly periodFrames: number;
  readonly parts = SLICES_PER_STEP;
  readonly #onStep: (() => void) | undefined;
  #slice = 0;
  #stepEnergy = 0;

  constructor(sampleRate: number, onStep?: () => void) {
    this.periodFrames = Math.round(sampleRate / 10);
    this.momentary = new SlidingWindow(MOMENTARY_STEPS, this.periodFrames);
    this.shortTerm = new SlidingWindow(SHORT_TERM_STEPS, this.periodFrames);
    this.#onStep = onStep;
  }

  add(sliceEnergy: number): void {
    this.momentary.addSlice(sliceEnergy);
    this.rangeBlocks.add(this.shortTerm.addSlice(sliceEnergy));
    this.#stepEnergy += sliceEnergy;
    this.#slice = (this.#slice + 1) % SLICES_PER_STEP;
    if (this.#slice > 0) return;
    this.gatingBlocks.add(this.momentary.addStep(this.#stepEnergy));
    this.shortTerm.addStep(this.#stepEnergy);
    this.#stepEnergy = 0;
    this.#onStep?.();
  }
}
