import { DUAL_MONO_DB } from '../../../src-shared/gain.ts';
import type { Inspection } from '../../../src-shared/inspection.ts';
import { METER_WINDOW_SECONDS, peakOf } from '../../../src-shared/meter-scale.ts';
import type { Settings } from '../../../src-shared/settings.ts';
import type { SpectrumOptions } from '../../../src-shared/spectrum/options.ts';
import type { PcmFormat } from '../../base/pcm-format.ts';
import type { Analyzer } from '../analyzer.ts';
import type { Meter } from '../meter.ts';
import { speakerSeats } from '../speakers.ts';
import { SoundMeter } from './sound-meter.ts';
import { Spectrum } from './spectrum.ts';
import { TimelineRecorder } from './timeline.ts';
import { WaveformOutline } from './waveform.ts';

export interface InspectorOptions {
  spectrum: SpectrumOptions;
  mono: Settings['mono'];
  /** The largest positive sample that the source can hold. */
  fullScale: number;
}

/** Inspects one stream of floats, window by window, in memory that does not grow with its length. */
export class Inspector {
  /** Room for one window of interleaved frames. Fill it and call `consume`. */
  readonly input: Float32Array;
  readonly #format: PcmFormat;
  readonly #options: InspectorOptions;
  readonly #windowFrames: number;
  readonly #channels: Float32Array[];
  readonly #loudness: Meter;
  readonly #soundMeters: SoundMeter[];
  readonly #spectrum: Spectrum;
  readonly #waveform: WaveformOutline;
  readonly #timeline = new TimelineRecorder();
  #lastWindow: Float32Array;

  constructor(analyzer: Analyzer, format: PcmFormat, options: InspectorOptions) {
    const { sampleRate, channels } = format;
    this.#format = format;
    this.#options = options;
    this.#windowFrames = Math.round(sampleRate * METER_WINDOW_SECONDS);
    this.input = this.#lastWindow = new Float32Array(this.#windowFrames * channels);
    this.#channels = Array.from({ length: channels }, () => new Float32Array(this.#windowFrames));
    this.#loudness = analyzer.start(format, (step) => this.#timeline.addStep(step));
    this.#soundMeters = this.#channels.map(() => new SoundMeter(sampleRate, options.fullScale));
    this.#spectrum = new Spectrum(options.spectrum, sampleRate, channels);
    this.#waveform = new WaveformOutline(this.#windowFrames, channels);
  }

  get seconds(): number {
    return this.#loudness.seconds;
  }

  /** Only the last window may have fewer frames than fit. */
  consume(frames: number): void {
    const window = (this.#lastWindow = this.input.subarray(0, frames * this.#format.channels));
    this.#loudness.push(window);
    if (this.#loudness.sawInvalidSamples) window.set(window.map((sample) => (Number.isFinite(sample) ? sample : 0)));
    const channels = this.#separate(frames);
    const runs = this.#soundMeters.map((meter, channel) => meter.addWindow(channels[channel]!));
    this.#timeline.addWindow(runs.reduce((sum, count) => sum + count));
    this.#spectrum.add(channels);
    this.#waveform.addWindow(window);
  }

  /** Call it once, after at least one frame. */
  finish(): Inspection {
    const { sampleRate, channels } = this.#format;
    const { loudnessSingle, loudnessDual, rg1GainDb, samplePeak, truePeak } = this.#loudness.finish();
    const windowSeconds = this.#windowFrames / sampleRate;
    const seats = speakerSeats(this.#format);
    return {
      channels: this.#soundMeters.map((meter, channel) => ({ name: seats[channel]!.name, ...meter.figures() })),
      bands: this.#spectrum.finish(),
      spectrum: this.#options.spectrum,
      duration: this.seconds,
      sampleRate,
      levels: { loudnessSingle, loudnessDual, rg1GainDb, samplePeak, truePeak },
      waveform: this.#waveform.finish(windowSeconds),
      timeline: this.#timeline.finish({
        windowSeconds,
        truePeak,
        lastWindowPeak: peakOf(this.#lastWindow),
        loudnessShiftDb: channels === 1 && this.#options.mono === 'dual' ? DUAL_MONO_DB : 0,
      }),
    };
  }

  #separate(frames: number): Float32Array[] {
    const { input } = this;
    const stride = this.#channels.length;
    return this.#channels.map((samples, channel) => {
      for (let frame = 0; frame < frames; frame++) samples[frame] = input[frame * stride + channel]!;
      return samples.subarray(0, frames);
    });
  }
}
