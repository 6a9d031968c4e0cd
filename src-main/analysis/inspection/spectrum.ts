import type { BandLevels } from '../../../src-shared/inspection.ts';
import { BandAnalyzer } from '../../../src-shared/spectrum/band-analyzer.ts';
import type { SpectrumOptions } from '../../../src-shared/spectrum/options.ts';

function levelOf(power: number): number | null {
  return power > 0 ? 10 * Math.log10(power) : null;
}

/** The average and the highest power in each band, over a short-time FFT of each channel on its own. */
export class Spectrum {
  readonly #options: SpectrumOptions;
  readonly #sampleRate: number;
  readonly #analyzer: BandAnalyzer;
  readonly #hop: number;
  readonly #frames: Float32Array[];
  readonly #sums: Float64Array;
  readonly #peaks: Float64Array;
  #filled = 0;
  #transforms = 0;

  constructor(options: SpectrumOptions, sampleRate: number, channels: number) {
    this.#options = options;
    this.#sampleRate = sampleRate;
    this.#analyzer = new BandAnalyzer(options, sampleRate);
    this.#hop = Math.round(options.fftSize * (1 - options.overlapPercent / 100));
    this.#frames = Array.from({ length: channels }, () => new Float32Array(options.fftSize));
    this.#sums = new Float64Array(this.#analyzer.bands.length);
    this.#peaks = new Float64Array(this.#analyzer.bands.length);
  }

  add(channels: Float32Array[]): void {
    const { fftSize } = this.#options;
    for (let done = 0, total = channels[0]!.length; done < total;) {
      const end = Math.min(total, done + fftSize - this.#filled);
      channels.forEach((samples, channel) => this.#frames[channel]!.set(samples.subarray(done, end), this.#filled));
      this.#filled += end - done;
      done = end;
      if (this.#filled < fftSize) break;
      this.#transform(this.#analyzer);
      for (const frame of this.#frames) frame.copyWithin(0, this.#hop);
      this.#filled -= this.#hop;
    }
  }

  /** An unfinished last frame is dropped, unless the stream has no other frame. */
  finish(): BandLevels[] {
    if (this.#transforms === 0) this.#transform(new BandAnalyzer(this.#options, this.#sampleRate, this.#filled));
    return this.#analyzer.bands.map(({ hz }, band) => ({
      hz,
      averageDb: levelOf(this.#sums[band]! / this.#transforms),
      peakDb: levelOf(this.#peaks[band]!),
    }));
  }

  #transform(analyzer: BandAnalyzer): void {
    for (const frame of this.#frames) {
      const powers = analyzer.powersOf(frame);
      for (let band = 0; band < powers.length; band++) {
        this.#sums[band]! += powers[band]!;
        this.#peaks[band] = Math.max(this.#peaks[band]!, powers[band]!);
      }
      this.#transforms++;
    }
  }
}
