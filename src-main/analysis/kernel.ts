import { compileKernel } from '../base/installation.ts';

/** The functions of `kernels/analyzer.kernel.ts`, which documents them. Addresses are byte offsets into `memory`. */
export interface KernelFunctions {
  memory: WebAssembly.Memory;
  unpackIntegers(source: number, stride: number, frames: number, order: number, signFlip: number, target: number): void;
  unpackFloats(source: number, stride: number, frames: number, order: number, target: number): number;
  findPeaks(
    source: number,
    frames: number,
    taps: number,
    tapsEnd: number,
    worstGain: number,
    lineGain: number,
    bendGain: number,
    peaks: number,
  ): void;
  weigh(source: number, frames: number, sections: number, state: number, sums: number): void;
  weighStretches(
    pairs: number,
    pairCount: number,
    start: number,
    end: number,
    sections: number,
    sums: number,
    k: number,
    rg1: number,
  ): void;
  slide(
    window: number,
    energies: number,
    count: number,
    countsSlices: boolean,
    floorPower: number,
    binsPerDoubling: number,
    counts: number,
  ): void;
  countLevels(values: number, count: number, floor: number, binsPerBel: number, counts: number): void;
  resample(
    source: number,
    remainder: number,
    step: number,
    denominator: number,
    table: number,
    phases: number,
    taps: number,
    target: number,
    frames: number,
  ): void;
}

/** Enough for 64 channels at 768 kHz. The memory never grows, so views of it stay valid. */
const MEMORY_PAGES = 96;
const ALIGNMENT_BYTES = 64;

/** One WebAssembly instance, whose memory is handed out afresh for each stream. */
export class Kernel {
  readonly run: KernelFunctions;
  readonly bytes: Uint8Array;
  readonly words: Uint32Array;
  readonly floats: Float32Array;
  /** The first address that may be handed out. The module's own tables lie below it. */
  readonly #firstByte: number;
  #usedBytes: number;

  constructor() {
    this.run = new WebAssembly.Instance(compileKernel('analyzer')).exports as unknown as KernelFunctions;
    this.#usedBytes = this.#firstByte = this.run.memory.buffer.byteLength;
    this.run.memory.grow(MEMORY_PAGES);
    this.bytes = new Uint8Array(this.run.memory.buffer);
    this.words = new Uint32Array(this.run.memory.buffer);
    this.floats = new Float32Array(this.run.memory.buffer);
  }

  /** The address of zeroed memory, with slack behind it for a vector that reaches past the end. */
  allocate(byteCount: number): number {
    const address = this.#usedBytes;
    this.#usedBytes += (Math.ceil(byteCount / ALIGNMENT_BYTES) + 1) * ALIGNMENT_BYTES;
    this.bytes.fill(0, address, this.#usedBytes);
    return address;
  }

  /** The address of a copy of the values. */
  store(values: Float32Array | Uint8Array): number {
    const address = this.allocate(values.byteLength);
    this.bytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), address);
    return address;
  }

  releaseAll(): void {
    this.#usedBytes = this.#firstByte;
  }
}
