import type { PcmFormat } from '../base/pcm-format.ts';
import { designBank } from './filter-bank.ts';
import { Kernel } from './kernel.ts';
import { Meter, type MeterDesign, type MeterStep } from './meter.ts';
import { designInterpolator } from './peak-finder.ts';
import { designResampler } from './resampler.ts';
import { replayGain1Rate } from './weighting-filters.ts';

/** Filter designs are kept by sample rate. The limit bounds memory for a collection that has hundreds of rates. */
const MOST_DESIGNS = 16;

function designMeter(sampleRate: number): MeterDesign {
  const rg1Rate = replayGain1Rate(sampleRate);
  const detour =
    rg1Rate === sampleRate ? null : { resampler: designResampler(sampleRate, rg1Rate), bank: designBank(rg1Rate) };
  return { interpolator: designInterpolator(sampleRate), bank: designBank(sampleRate), rg1Rate, detour };
}

/**
 * Owns a WebAssembly instance, made on first use. A process can hold only about a hundred of them, so keep an analyzer
 * for as long as its thread lives. It measures one stream at a time.
 */
export class Analyzer {
  #kernel: Kernel | undefined;
  readonly #designs = new Map<number, MeterDesign>();

  /** Begins a stream of up to 64 channels at 1 to 768 kHz. The meter of the stream before must not be used again. */
  start(format: PcmFormat, onStep?: (step: MeterStep) => void): Meter {
    this.#kernel ??= new Kernel();
    this.#kernel.releaseAll();
    const design = this.#designs.get(format.sampleRate) ?? designMeter(format.sampleRate);
    if (this.#designs.size >= MOST_DESIGNS) this.#designs.clear();
    this.#designs.set(format.sampleRate, design);
    return new Meter(this.#kernel, design, format, onStep);
  }
}
