import type { Waveform } from '../../../src-shared/inspection.ts';
import { Columns } from './columns.ts';

/** This many slices are fine enough to draw a sound of a few seconds. */
const SLICES_PER_WINDOW = 25;

interface Slice {
  lowest: number;
  highest: number;
  energy: number;
  samples: number;
}

function sliceOf(samples: Float32Array): Slice {
  let [lowest, highest, energy] = [0, 0, 0];
  for (let index = 0; index < samples.length; index++) {
    const sample = samples[index]!;
    if (sample < lowest) lowest = sample;
    if (sample > highest) highest = sample;
    energy += sample * sample;
  }
  return { lowest, highest, energy, samples: samples.length };
}

function merged(a: Slice, b: Slice): Slice {
  return {
    lowest: Math.min(a.lowest, b.lowest),
    highest: Math.max(a.highest, b.highest),
    energy: a.energy + b.energy,
    samples: a.samples + b.samples,
  };
}

/** The outline of all channels together. */
export class WaveformOutline {
  readonly #columns = new Columns(merged);
  readonly #windowFrames: number;
  readonly #channels: number;

  constructor(windowFrames: number, channels: number) {
    this.#windowFrames = windowFrames;
    this.#channels = channels;
  }

  /** Takes interleaved samples: one window, which only at the end may be short. */
  addWindow(samples: Float32Array): void {
    const edge = (slice: number): number =>
      Math.round((slice * this.#windowFrames) / SLICES_PER_WINDOW) * this.#channels;
    for (let slice = 0; edge(slice) < samples.length; slice++) {
      this.#columns.add(sliceOf(samples.subarray(edge(slice), edge(slice + 1))));
    }
  }

  finish(windowSeconds: number): Waveform {
    const { values, itemsPerColumn } = this.#columns;
    return {
      columnSeconds: (itemsPerColumn * windowSeconds) / SLICES_PER_WINDOW,
      lowest: values.map(({ lowest }) => lowest),
      highest: values.map(({ highest }) => highest),
      rms: values.map(({ energy, samples }) => Math.sqrt(energy / samples)),
    };
  }
}
