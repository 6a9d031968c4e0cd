import FFT from 'fft.js';
import { isoBands } from '../iso-bands.ts';
import type { SpectrumOptions, WindowName } from './options.ts';

/** Each takes a place from 0 to 1. */
const WINDOW_SHAPES: Record<WindowName, (place: number) => number> = {
  rectangular: () => 1,
  bartlett: (place) => 1 - Math.abs(2 * place - 1),
  hann: (place) => 0.5 - 0.5 * Math.cos(2 * Math.PI * place),
  hamming: (place) => 0.54 - 0.46 * Math.cos(2 * Math.PI * place),
  blackman: (place) => 0.42 - 0.5 * Math.cos(2 * Math.PI * place) + 0.08 * Math.cos(4 * Math.PI * place),
};

/** The bins whose centres lie in a band. A low band of a short FFT may have none. */
export interface BinRange {
  hz: number;
  firstBin: number;
  endBin: number;
}

type Layout = Omit<SpectrumOptions, 'overlapPercent'>;

/** DC is left out, and so is a band whose centre the sample rate cannot hold. */
function binRanges({ fftSize, bands }: Layout, sampleRate: number): BinRange[] {
  const binHz = sampleRate / fftSize;
  if (bands === 'bins') {
    return Array.from({ length: fftSize / 2 }, (_, index) => ({
      hz: (index + 1) * binHz,
      firstBin: index + 1,
      endBin: index + 2,
    }));
  }
  const binFrom = (hz: number): number => Math.min(Math.ceil(hz / binHz), fftSize / 2 + 1);
  return isoBands(bands)
    .filter(({ hz }) => hz < sampleRate / 2)
    .map(({ hz, lowHz, highHz }) => ({ hz, firstBin: binFrom(lowHz), endBin: binFrom(highHz) }));
}

/** Gives the power in each band of one frame of one channel, scaled so that a full-scale sine has a power of 1. */
export class BandAnalyzer {
  readonly bands: BinRange[];
  readonly #fft: FFT;
  readonly #window: Float64Array;
  readonly #windowed: Float64Array;
  readonly #transform: Float64Array;
  readonly #powers: Float64Array;
  readonly #scale: number;

  /** A frame that is shorter than the FFT gets a window of its own length, and is padded with silence. */
  constructor(layout: Layout, sampleRate: number, frameLength: number = layout.fftSize) {
    const shape = WINDOW_SHAPES[layout.window];
    this.bands = binRanges(layout, sampleRate);
    this.#fft = new FFT(layout.fftSize);
    this.#window = Float64Array.from({ length: frameLength }, (_, index) => shape((index + 0.5) / frameLength));
    this.#windowed = new Float64Array(layout.fftSize);
    this.#transform = new Float64Array(layout.fftSize * 2);
    this.#powers = new Float64Array(this.bands.length);

    const sum = this.#window.reduce((total, value) => total + value, 0);
    const sumOfSquares = this.#window.reduce((total, value) => total + value * value, 0);
    // A window spreads a tone over its noise bandwidth, so a sum of bins counts the tone that many times.
    const noiseBandwidthBins = (layout.fftSize * sumOfSquares) / sum ** 2;
    this.#scale = (2 / sum) ** 2 / (layout.bands === 'bins' ? 1 : noiseBandwidthBins);
  }

  /** The result is valid until the next call. */
  powersOf(frame: Float32Array): Float64Array {
    const [window, windowed, transform, powers] = [this.#window, this.#windowed, this.#transform, this.#powers];
    for (let index = 0; index < window.length; index++) windowed[index] = frame[index]! * window[index]!;
    this.#fft.realTransform(transform, windowed);
    // The bin at half the sample rate has no mirror image, for which the scale doubles the others.
    transform[windowed.length]! /= 2;
    for (let band = 0; band < powers.length; band++) {
      const { firstBin, endBin } = this.bands[band]!;
      let power = 0;
      for (let index = 2 * firstBin; index < 2 * endBin; index++) power += transform[index]! * transform[index]!;
      powers[band] = power * this.#scale;
    }
    return powers;
  }
}
