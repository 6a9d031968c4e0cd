import { fromDb } from '../../src-shared/decibels.ts';
import { designEqualizer } from '../../src-shared/effects-filters.ts';
import type { EqualizerSettings } from '../../src-shared/effects-equalizer.ts';
import type { Effect, StreamShape } from './effect.ts';
import { kernel } from './kernel.ts';

export class Equalizer implements Effect {
  readonly #channels: number;
  readonly #scale: number;
  readonly #sectionCount: number;
  readonly #coefficients: Float64Array;
  readonly #state: Float64Array;

  constructor({ sampleRate, channels }: StreamShape, settings: EqualizerSettings) {
    const { gainDb, sections } = designEqualizer(settings, sampleRate);
    this.#channels = channels;
    this.#scale = sections.reduce((product, { scale }) => product * scale, fromDb(gainDb));
    this.#sectionCount = sections.length;
    this.#coefficients = Float64Array.from(sections.flatMap(({ b1, b2, a1, a2 }) => [b1, b1, b2, b2, a1, a1, a2, a2]));
    this.#state = new Float64Array(sections.length * 4 * Math.ceil(channels / 2));
  }

  process(samples: Float32Array): Float32Array {
    const frames = samples.length / this.#channels;
    kernel.on([samples, this.#coefficients, this.#state], (address, sections, state) =>
      kernel.run.filter(address, frames, this.#channels, this.#scale, sections, this.#sectionCount, state),
    );
    return samples;
  }
}
