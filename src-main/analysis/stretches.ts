import { CHUNK_FRAMES } from './channel-pairs.ts';
import type { Kernel } from './kernel.ts';

/** Takes filtered energy in stretches of its own choosing: `parts` nearly equal ones in each `periodFrames`. */
export interface EnergySink {
  readonly periodFrames: number;
  readonly parts: number;
  /** Takes the address of a list of doubles in the kernel's memory, one for each stretch. */
  add(energies: number, count: number): void;
}

const RECORD_BYTES = 40;
const COUNT_WORD = 3;
const GAIN_BYTE = 32;
const NO_SINK: EnergySink = { periodFrames: CHUNK_FRAMES, parts: 1, add() {} };

/** The `Stretches` record of `kernels/stretches.ts`, with the sink that receives its energies. */
export class Stretches {
  readonly address: number;
  readonly #words: Uint32Array;
  readonly #energies: number;
  readonly #sink: EnergySink;

  constructor(kernel: Kernel, powerGain: number, sink = NO_SINK) {
    const mostInChunk = Math.ceil(CHUNK_FRAMES / Math.floor(sink.periodFrames / sink.parts));
    this.address = kernel.allocate(RECORD_BYTES);
    this.#energies = kernel.allocate(mostInChunk * 8);
    this.#sink = sink;
    this.#words = kernel.words.subarray(this.address / 4);
    this.#words.set([sink.periodFrames, sink.parts, this.#energies]);
    new DataView(kernel.bytes.buffer).setFloat64(this.address + GAIN_BYTE, powerGain, true);
  }

  /** Gives the sink the stretches that ended in the last chunk. */
  handOn(): void {
    this.#sink.add(this.#energies, this.#words[COUNT_WORD]!);
  }
}
