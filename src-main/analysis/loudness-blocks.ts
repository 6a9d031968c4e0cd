import { BINS_PER_DOUBLING, LOUDNESS_BINS, LOWEST_POWER, toLufs } from './gating.ts';
import { KernelCounts } from './kernel-counts.ts';
import type { Kernel } from './kernel.ts';
import type { EnergySink } from './stretches.ts';

/** Gating blocks are one step of 100 ms apart. The maxima are sought ten times as often, at every slice. */
const SLICES_PER_STEP = 10;
const MOMENTARY_STEPS = 4;
const SHORT_TERM_STEPS = 30;
/** -180 LUFS: far below any recording, and far above what the kernel adds against denormals. */
const SILENT_POWER = 1e-18;

/** The doubles at the start of a window's record. */
const Field = { frames: 0, steps: 1, stepsSeen: 2, highestPower: 3, latestPower: 4, countedPower: 5 } as const;
const RECORD_DOUBLES = 10;

function levelOf(power: number): number | null {
  return power > SILENT_POWER ? toLufs(power) : null;
}

/** The window of `kernels/windows.ts`, with the powers that it has had counted by their loudness. */
class SlidingWindow {
  readonly blocks: KernelCounts;
  readonly #kernel: Kernel;
  readonly #record: Float64Array;
  readonly #countsSlices: boolean;

  constructor(kernel: Kernel, steps: number, stepFrames: number, countsEvery: 'slice' | 'step') {
    const address = kernel.allocate((RECORD_DOUBLES + steps * (SLICES_PER_STEP + 1)) * 8);
    this.blocks = new KernelCounts(kernel, LOUDNESS_BINS);
    this.#kernel = kernel;
    this.#countsSlices = countsEvery === 'slice';
    this.#record = new Float64Array(kernel.bytes.buffer, address, RECORD_DOUBLES);
    this.#record[Field.frames] = steps * stepFrames;
    this.#record[Field.steps] = steps;
  }

  get stepsSeen(): number {
    return this.#record[Field.stepsSeen]!;
  }

  get isFull(): boolean {
    return this.stepsSeen >= this.#record[Field.steps]!;
  }

  get highest(): number | null {
    return this.isFull ? levelOf(this.#record[Field.highestPower]!) : null;
  }

  get latest(): number | null {
    return levelOf(this.#record[Field.latestPower]!);
  }

  /** The exact sum of the powers in `blocks`. */
  get blockPower(): number {
    return this.#record[Field.countedPower]!;
  }

  slide(energies: number, count: number): void {
    this.#kernel.run.slide(
      this.#record.byteOffset,
      energies,
      count,
      this.#countsSlices,
      LOWEST_POWER,
      BINS_PER_DOUBLING,
      this.blocks.address,
    );
  }
}

/** Turns K-weighted energy into momentary (400 ms) and short-term (3 s) loudness, by EBU Tech 3341. */
export class LoudnessBlocks implements EnergySink {
  /** The 400 ms window, whose blocks are also the gating blocks. */
  readonly momentary: SlidingWindow;
  /** The 3 s window. It counts a block at every slice, so that a few more decoded samples hardly move the range. */
  readonly shortTerm: SlidingWindow;
  /** The frames in one step of 100 ms. */
  readonly periodFrames: number;
  readonly parts = SLICES_PER_STEP;
  readonly #onStep: (() => void) | undefined;

  /** With `onStep`, no list of energies may run on past the end of a step. */
  constructor(kernel: Kernel, sampleRate: number, onStep?: () => void) {
    this.periodFrames = Math.round(sampleRate / 10);
    this.momentary = new SlidingWindow(kernel, MOMENTARY_STEPS, this.periodFrames, 'step');
    this.shortTerm = new SlidingWindow(kernel, SHORT_TERM_STEPS, this.periodFrames, 'slice');
    this.#onStep = onStep;
  }

  add(energies: number, count: number): void {
    const { stepsSeen } = this.momentary;
    this.momentary.slide(energies, count);
    this.shortTerm.slide(energies, count);
    if (this.#onStep && this.momentary.stepsSeen > stepsSeen) this.#onStep();
  }
}
