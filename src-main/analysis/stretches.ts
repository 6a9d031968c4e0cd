import { CHUNK_FRAMES } from './channel-pairs.ts';
import type { Kernel } from './kernel.ts';

/** Takes filtered energy in stretches of its own choosing: `parts` nearly equal ones in each `periodFrames`. */
export interface EnergySink {
  readonly periodFrames: number;
  readonly parts: number;
  add(energy: number): void;
}

const RECORD_BYTES = 32;
const COUNT_WORD = 3;
const NO_SINK: EnergySink = { periodFrames: CHUNK_FRAMES, parts: 1, add() {} };

/** The record of that name in `kernels/stretches.ts`, and the sink that its energies are for. */
export class Stretches {
  readonly address: number;
  readonly #record: Uint32Array;
  readonly #energies: Float64Array;
  readonly #powerGain: number;
  readonly #sink: EnergySink;

  constructor(kernel: Kernel, powerGain: number, sink = NO_SINK) {
    const mostInChunk = Math.ceil(CHUNK_FRAMES / Math.floor(sink.periodFrames / sink.parts));
    const { buffer } = kernel.bytes;
    this.address = kernel.allocate(RECORD_BYTES);
    this.#energies = new Float64Array(buffer, kernel.allocate(mostInChunk * 8), mostInChunk);
    this.#record = new Uint32Array(buffer, this.address, RECORD_BYTES / 4);
    this.#record.set([sink.periodFrames, sink.parts, this.#energies.byteOffset]);
    this.#powerGain = powerGain;
    this.#sink = sink;
  }

  /** Gives the sink the stretches that ended in the last chunk. */
  handOn(): void {
    const count = this.#record[COUNT_WORD]!;
    for (let index = 0; index < count; index++) this.#sink.add(this.#energies[index]! * this.#powerGain);
  }
}
