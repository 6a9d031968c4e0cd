import { kernel } from './kernel.ts';

/** At greater depths the error of rounding is below the noise of any converter. */
const DEEPEST_DITHERED_BITS = 16;

/**
 * The end of the chain, for integer formats. Up to 16 bits it adds triangular dither, except to stretches that need no
 * rounding: audio that nothing changed stays as it was, and digital silence stays silent.
 */
export class Quantizer {
  /** Samples beyond full scale, which were cut off there. */
  clippedSamples = 0;
  readonly #bits: number;
  /** Any four words but zero. Fixed, so that the same export gives the same samples. */
  readonly #noise = Int32Array.of(0x9e3779b9, 0x7f4a7c15, 0x85ebca6b, 0xc2b2ae35);

  constructor(bits: number) {
    this.#bits = bits;
  }

  /** Overwrites the block. Each result fills the top bits of its integer. */
  process(samples: Float32Array): Int16Array | Int32Array {
    const dithers = this.#bits <= DEEPEST_DITHERED_BITS;
    this.clippedSamples += kernel.on([samples, this.#noise], (address, noise) =>
      kernel.run.quantize(address, samples.length, this.#bits, dithers, noise),
    );
    return new (this.#bits <= 16 ? Int16Array : Int32Array)(
      samples.buffer as ArrayBuffer,
      samples.byteOffset,
      samples.length,
    );
  }
}
