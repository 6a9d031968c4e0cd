import { fromDb, toDb } from '../../src-shared/decibels.ts';
import type { Limiter, Limiting, StreamShape } from './effect.ts';
import { kernel } from './kernel.ts';
import { LimiterEnvelope } from './limiter-envelope.ts';

/** The gain is worked out once a cell, which is this long up to 48 kHz. The interpolator reaches less far than that. */
const CELL_FRAMES = 32;
/** The interpolator's taps over all its phases, as in ITU-R BS.1770 annex 2. */
const INTERPOLATOR_TAPS = 48;

/** A sinc under a Hann window for each point between two samples, at the oversampling that libebur128 uses. */
function interpolatorPhases(sampleRate: number): number[][] {
  const factor = sampleRate < 96000 ? 4 : sampleRate < 192000 ? 2 : 1;
  const half = INTERPOLATOR_TAPS / factor / 2;
  return Array.from({ length: factor - 1 }, (_, phase) =>
    Array.from({ length: 2 * half }, (_, tap) => {
      const angle = Math.PI * (tap + 1 - half - (phase + 1) / factor);
      return (Math.sin(angle) / angle) * Math.cos(angle / half / 2) ** 2;
    }),
  );
}

/** Lowers all channels together, from just before each true peak that would pass the brickwall until soon after it. */
export class LookaheadLimiter implements Limiter {
  readonly limiting: Limiting = { deepestDb: 0, frames: 0 };
  readonly #channels: number;
  readonly #cellFrames: number;
  readonly #brickwall: number;
  readonly #phases: number[][];
  readonly #taps: Float32Array;
  /** Samples up to this cannot add up to the brickwall, whatever their signs. */
  readonly #safePeak: number;
  readonly #envelope: LimiterEnvelope;
  /** Cells between the next one to leave and the next one to be measured. */
  readonly #leadCells: number;
  /** From `#start` to `#end`, the samples that have not left yet. */
  #buffer = new Float32Array(0);
  #start = 0;
  #end = 0;
  /** The silence that the buffer starts with, in samples. It lets the gain be down in time for the very first frame. */
  #preroll: number;
  #gain = 1;

  constructor({ sampleRate, channels }: StreamShape, brickwallDb: number) {
    this.#channels = channels;
    this.#cellFrames = CELL_FRAMES * Math.ceil(sampleRate / 48000);
    this.#brickwall = fromDb(brickwallDb);
    this.#phases = interpolatorPhases(sampleRate);
    this.#taps = Float32Array.from(this.#phases.flat());
    const worstGains = this.#phases.map((taps) => taps.reduce((sum, tap) => sum + Math.abs(tap), 0));
    this.#safePeak = this.#brickwall / Math.max(1, ...worstGains);
    this.#envelope = new LimiterEnvelope(this.#cellFrames / sampleRate);
    this.#leadCells = this.#envelope.lagCells + 1;
    this.#preroll = (this.#leadCells + 1) * this.#cellFrames * channels;
    this.#append(new Float32Array(this.#preroll));
  }

  process(samples: Float32Array, isLast: boolean): Float32Array {
    const cellSamples = this.#cellFrames * this.#channels;
    const aheadCells = this.#leadCells + 1;
    this.#append(samples);
    const realSamples = this.#end;
    if (isLast) this.#append(new Float32Array((aheadCells + 1) * cellSamples - 1));
    const cells = Math.floor(this.#end / cellSamples) - aheadCells;
    kernel.on([this.#buffer.subarray(0, this.#end), this.#taps], (address, taps) => {
      for (let cell = 0; cell < cells; cell++) {
        const [start, end] = [cell * cellSamples, (cell + 1) * cellSamples];
        const frames = (Math.min(end, realSamples) - start) / this.#channels;
        if (this.#limitCell(address + start * 4, taps) && start >= this.#preroll) this.limiting.frames += frames;
      }
    });
    this.#start = cells * cellSamples;
    const result = this.#buffer.subarray(this.#preroll, Math.min(this.#start, realSamples));
    this.#preroll = Math.max(0, this.#preroll - this.#start);
    return result;
  }

  /** Measures the cell at the end of the look-ahead, and tells whether the cell that leaves had to be lowered. */
  #limitCell(address: number, taps: number): boolean {
    const [frames, channels, phases] = [this.#cellFrames, this.#channels, this.#phases];
    const ahead = address + this.#leadCells * frames * channels * 4;
    const tapCount = phases[0]?.length ?? 0;
    const peak = kernel.run.cellPeak(ahead, frames, channels, taps, tapCount, phases.length, this.#safePeak);
    const reductionDb = this.#envelope.next(peak > this.#brickwall ? toDb(peak / this.#brickwall) : 0);
    const from = this.#gain;
    if (reductionDb === 0 && from === 1) return false;
    this.#gain = fromDb(-reductionDb);
    this.limiting.deepestDb = Math.max(this.limiting.deepestDb, reductionDb);
    kernel.run.ramp(address, frames, channels, from, this.#gain);
    return true;
  }

  #append(samples: Float32Array): void {
    const kept = this.#buffer.subarray(this.#start, this.#end);
    this.#start = 0;
    this.#end = kept.length + samples.length;
    if (this.#end > this.#buffer.length) this.#buffer = new Float32Array(2 * this.#end);
    this.#buffer.set(kept);
    this.#buffer.set(samples, kept.length);
  }
}
