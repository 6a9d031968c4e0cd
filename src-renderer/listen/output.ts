import { energyOf, METER_WINDOW_SECONDS, meterDb, peakOf } from '../../src-shared/meter-scale.ts';
import { PREVIEW_RATE } from '../../src-shared/preview.ts';
import { BandAnalyzer } from '../../src-shared/spectrum/band-analyzer.ts';
import { DEFAULT_SPECTRUM } from '../../src-shared/spectrum/options.ts';

/** The shortest buffer of an analyser node that holds one window of the meter. */
const TAP_FRAMES = 8192;
const WINDOW_FRAMES = METER_WINDOW_SECONDS * PREVIEW_RATE;
/** With a shorter transform, some third-octave bands would hold no bin. */
const LOWEST_BAND_HZ = 50;
/** This leaves time for the last fade to end. */
const REST_AFTER_MS = 500;
/** A sudden step of the volume would click. */
const GLIDE_SECONDS = 0.015;

/** What is being heard at this moment, in dB relative to full scale. */
export interface Reading {
  channels: { levelDb: number; peakDb: number }[];
  bands: { hz: number; levelDb: number }[];
}

/** The way to the speakers, with a tap for the meters. Browsers let it start only in answer to a click or a key. */
export class Output {
  readonly context = new AudioContext({ sampleRate: PREVIEW_RATE });
  readonly input = new GainNode(this.context);
  /** It lies after the meters' tap, so they show the music's level whatever the volume. */
  readonly #volume: GainNode;
  readonly #analyzer = new BandAnalyzer(DEFAULT_SPECTRUM, PREVIEW_RATE);
  readonly #taps = [0, 1].map(() => new AnalyserNode(this.context, { fftSize: TAP_FRAMES }));
  readonly #samples = new Float32Array(TAP_FRAMES);
  #restTimer: number | undefined;

  constructor(level: number) {
    this.#volume = new GainNode(this.context, { gain: level });
    const splitter = new ChannelSplitterNode(this.context, { numberOfOutputs: 2 });
    this.input.connect(this.#volume).connect(this.context.destination);
    this.input.connect(splitter);
    this.#taps.forEach((tap, channel) => splitter.connect(tap, channel));
  }

  /** The clock, in frames. */
  get now(): number {
    return Math.round(this.context.currentTime * PREVIEW_RATE);
  }

  setLevel(level: number): void {
    const { gain } = this.#volume;
    // A clock that stands still would play the glide from the old level when it starts again.
    const glideSeconds = this.context.state === 'running' ? GLIDE_SECONDS : 0;
    gain.setTargetAtTime(level, this.context.currentTime, glideSeconds);
  }

  wake(): void {
    clearTimeout(this.#restTimer);
    void this.context.resume();
  }

  /** A running context keeps the sound card, and so the computer, awake. */
  rest(): void {
    clearTimeout(this.#restTimer);
    this.#restTimer = window.setTimeout(() => void this.context.suspend(), REST_AFTER_MS);
  }

  read(): Reading {
    const powers = new Float64Array(this.#analyzer.bands.length);
    const channels = this.#taps.map((tap) => {
      tap.getFloatTimeDomainData(this.#samples);
      this.#analyzer
        .powersOf(this.#samples.subarray(-DEFAULT_SPECTRUM.fftSize))
        .forEach((power, band) => (powers[band]! += power / this.#taps.length));
      const latest = this.#samples.subarray(-WINDOW_FRAMES);
      return { levelDb: meterDb(Math.sqrt(energyOf(latest) / WINDOW_FRAMES)), peakDb: meterDb(peakOf(latest)) };
    });
    const bands = this.#analyzer.bands.map(({ hz }, band) => ({ hz, levelDb: 10 * Math.log10(powers[band]!) }));
    return { channels, bands: bands.filter(({ hz }) => hz >= LOWEST_BAND_HZ) };
  }
}
