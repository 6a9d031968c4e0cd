import { frameBytes, type PcmFormat } from '../base/pcm-format.ts';
import { poolHistograms } from './album.ts';
import { ChannelPairs, CHUNK_FRAMES, unpacker } from './channel-pairs.ts';
import { channelWeights } from './channel-weights.ts';
import { type BankDesign, FilterBank } from './filter-bank.ts';
import { GATE_BIN, loudnessRange, sumFrom } from './gating.ts';
import { Histogram } from './histogram.ts';
import type { Kernel } from './kernel.ts';
import { LoudnessBlocks } from './loudness-blocks.ts';
import type { Measurement } from './measurement.ts';
import { packHistograms } from './packed-histograms.ts';
import { INTERPOLATOR_TAPS, type InterpolatorDesign, PeakFinder } from './peak-finder.ts';
import { ReplayGain1Windows } from './replaygain1.ts';
import { Resampler, type ResamplerDesign } from './resampler.ts';

/** The filters for one sample rate. */
export interface MeterDesign {
  interpolator: InterpolatorDesign;
  bank: BankDesign;
  rg1Rate: number;
  /** Where ReplayGain 1 publishes no filter for the rate, the audio is resampled to a rate that has a filter. */
  detour: { resampler: ResamplerDesign; bank: BankDesign } | null;
}

/** The end of each 100 ms. Levels are in LUFS with mono as one channel; null for silence and until the window is full. */
export interface MeterStep {
  momentary: number | null;
  shortTerm: number | null;
  /** The linear true peak of this step alone, give or take the interpolator's few frames. */
  truePeak: number;
}

const INPUT_BYTES = 256 * 1024;

interface Stage {
  process(frames: number): void;
  finish?(): void;
}

/** Measures one stream: samples in, a `Measurement` out. `Analyzer.start` makes one. */
export class Meter {
  /** Room for whole frames in the kernel's own memory. Read into it and call `consume`, to save `push`'s copy. */
  readonly input: Uint8Array;
  /** Whether any float was infinite or not a number, and so was taken as silence. */
  sawInvalidSamples = false;
  readonly #format: PcmFormat;
  readonly #pairs: ChannelPairs;
  readonly #unpack: (source: number, frames: number) => boolean;
  readonly #peaks: PeakFinder;
  readonly #loudness: LoudnessBlocks;
  readonly #rg1: ReplayGain1Windows;
  readonly #stages: Stage[];
  readonly #reportsSteps: boolean;
  #frames = 0;

  constructor(kernel: Kernel, design: MeterDesign, format: PcmFormat, onStep?: (step: MeterStep) => void) {
    const { channels, sampleRate } = format;
    const inputAddress = kernel.allocate(INPUT_BYTES);
    this.input = kernel.bytes.subarray(inputAddress, inputAddress + INPUT_BYTES - (INPUT_BYTES % frameBytes(format)));
    this.#format = format;
    this.#reportsSteps = onStep !== undefined;
    this.#pairs = new ChannelPairs(kernel, channels, design.detour?.resampler.taps ?? INTERPOLATOR_TAPS);
    this.#unpack = unpacker(kernel, format, this.#pairs);
    this.#peaks = new PeakFinder(kernel, design.interpolator, this.#pairs);
    this.#loudness = new LoudnessBlocks(kernel, sampleRate, onStep && (() => onStep(this.#endStep())));
    this.#rg1 = new ReplayGain1Windows(kernel, design.rg1Rate, channels);

    const weights = channelWeights(format);
    const sinks = { k: this.#loudness, rg1: design.detour ? undefined : this.#rg1 };
    this.#stages = [this.#peaks, new FilterBank(kernel, design.bank, this.#pairs, weights, sinks)];
    if (design.detour) {
      const resampled = new ChannelPairs(kernel, channels, 1);
      const bank = new FilterBank(kernel, design.detour.bank, resampled, weights, { rg1: this.#rg1 });
      const resampler = new Resampler(kernel, design.detour.resampler, this.#pairs, resampled, (frames) =>
        bank.process(frames),
      );
      this.#stages.push({
        process: (frames) => resampler.process(frames),
        finish: () => {
          resampler.finish();
          bank.finish();
        },
      });
    }
  }

  get seconds(): number {
    return this.#frames / this.#format.sampleRate;
  }

  /** Takes whole frames, interleaved, in the stream's encoding. */
  push(samples: ArrayBufferView): void {
    const bytes = new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength);
    for (let offset = 0; offset < bytes.length; offset += this.input.length) {
      const part = bytes.subarray(offset, offset + this.input.length);
      this.input.set(part);
      this.consume(Math.floor(part.length / frameBytes(this.#format)));
    }
  }

  /** Takes this many frames from the start of `input`. */
  consume(frames: number): void {
    const stride = frameBytes(this.#format);
    for (let done = 0; done < frames;) {
      const count = Math.min(frames - done, CHUNK_FRAMES, this.#framesToStep());
      if (this.#unpack(this.input.byteOffset + done * stride, count)) this.sawInvalidSamples = true;
      for (const stage of this.#stages) stage.process(count);
      this.#pairs.advance(count);
      this.#frames += count;
      done += count;
    }
  }

  /** Ends the stream. Call it once. */
  finish(): Measurement {
    for (const stage of this.#stages) stage.finish?.();
    const { momentary, shortTerm } = this.#loudness;
    const histograms = this.#pack();
    return {
      ...poolHistograms([histograms]),
      samplePeak: this.#peaks.samplePeak,
      truePeak: this.#peaks.truePeak,
      durationSeconds: this.seconds,
      sampleRate: this.#format.sampleRate,
      channels: this.#format.channels,
      rangeLu: loudnessRange(shortTerm.blocks.toHistogram()),
      maxMomentary: momentary.highest,
      maxShortTerm: shortTerm.highest,
      tooShort: !momentary.isFull,
      histograms,
    };
  }

  /** A step's own peak needs a chunk that ends where the filters, which lag by a frame, complete that step. */
  #framesToStep(): number {
    const stepFrames = this.#loudness.periodFrames;
    return this.#reportsSteps ? stepFrames - ((this.#frames + stepFrames - 1) % stepFrames) : CHUNK_FRAMES;
  }

  #endStep(): MeterStep {
    const truePeak = this.#peaks.takeRecentTruePeak();
    return { momentary: this.#loudness.momentary.latest, shortTerm: this.#loudness.shortTerm.latest, truePeak };
  }

  /** A track with no loudness stores nothing, so that it has no bearing on its album under either algorithm. */
  #pack(): Uint8Array {
    const { momentary } = this.#loudness;
    const blocks = momentary.blocks.toHistogram();
    const isMono = this.#format.channels === 1;
    if (blocks.end <= (isMono ? 0 : GATE_BIN)) {
      return packHistograms({ isMono, correction: 1, loudness: new Histogram(), rg1: new Histogram() });
    }
    const correction = momentary.blockPower / blocks.total / sumFrom(blocks, 0).meanPower;
    return packHistograms({ isMono, correction, loudness: blocks, rg1: this.#rg1.windows.toHistogram() });
  }
}
