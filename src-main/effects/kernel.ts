import { compileKernel } from '../base/installation.ts';

/** The functions of `kernels/effects.kernel.ts`, which documents them. Addresses are byte offsets into `memory`. */
interface KernelFunctions {
  memory: WebAssembly.Memory;
  amplify(samples: number, count: number, factor: number): void;
  filter(
    samples: number,
    frames: number,
    channels: number,
    scale: number,
    sections: number,
    sectionCount: number,
    state: number,
  ): void;
  cellPeak(
    samples: number,
    frames: number,
    channels: number,
    taps: number,
    tapCount: number,
    phases: number,
    safePeak: number,
  ): number;
  ramp(samples: number, frames: number, channels: number, from: number, to: number): void;
  quantize(samples: number, count: number, bits: number, dithers: boolean, noise: number): number;
}

type Numbers = Float32Array | Float64Array | Int32Array;

const PAGE_BYTES = 65536;
const VECTOR_BYTES = 16;

/** A WebAssembly instance that keeps nothing between calls, so that any number of streams can take turns on it. */
class Kernel {
  #functions: KernelFunctions | undefined;

  get run(): KernelFunctions {
    this.#functions ??= new WebAssembly.Instance(compileKernel('effects')).exports as unknown as KernelFunctions;
    return this.#functions;
  }

  /** Copies the arrays in, each with a vector of zeros behind it, hands `work` their addresses, and copies them back. */
  on<Arrays extends Numbers[], Result>(
    arrays: [...Arrays],
    work: (...addresses: { [Index in keyof Arrays]: number }) => Result,
  ): Result {
    const { memory } = this.run;
    let end = 0;
    const addresses = arrays.map(({ byteLength }) => {
      const address = end;
      end += (Math.ceil(byteLength / VECTOR_BYTES) + 1) * VECTOR_BYTES;
      return address;
    });
    if (end > memory.buffer.byteLength) memory.grow(Math.ceil((end - memory.buffer.byteLength) / PAGE_BYTES));
    const heap = new Uint8Array(memory.buffer);
    const views = arrays.map((array) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
    views.forEach((view, index) => {
      heap.set(view, addresses[index]);
      heap.fill(0, addresses[index]! + view.length, addresses[index + 1] ?? end);
    });
    const result = work(...(addresses as { [Index in keyof Arrays]: number }));
    views.forEach((view, index) => view.set(heap.subarray(addresses[index], addresses[index]! + view.length)));
    return result;
  }
}

/** One for the thread, since a process can hold only about a hundred instances. */
export const kernel: Kernel = new Kernel();
