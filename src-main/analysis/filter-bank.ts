import type { ChannelPairs } from './channel-pairs.ts';
import type { Kernel } from './kernel.ts';
import type { Quadratic } from './quadratic-factors.ts';
import { type EnergySink, Stretches } from './stretches.ts';
import { kWeighting, replayGain1Rate, replayGain1Weighting, type Section } from './weighting-filters.ts';

/** Both weighting filters for one sample rate, laid out as `kernels/weigh.ts` describes. */
export interface BankDesign {
  coefficients: Float32Array;
  kPowerGain: number;
  rg1PowerGain: number;
}

const STATE_BYTES = 9 * 16;
const PAIR_WORDS = 4;
/**
 * WebAssembly cannot flush denormals to zero, and a filter that decays into them crawls. Added with alternating sign,
 * this keeps all sections busy at -240 dB.
 */
const KEEP_ALIVE = 1e-12;

function sectionCoefficients({ zeros, poles }: Section): number[] {
  return [zeros[0] - poles[0], zeros[1] - poles[1], -poles[0], -poles[1]];
}

function integratorCoefficients([a1, a2]: Quadratic): number[] {
  return [-(2 + a1), -(1 + a1 + a2)];
}

function sideBySide(low: number[], high: number[]): number[] {
  return low.flatMap((value, index) => [value, value, high[index]!, high[index]!]);
}

export function designBank(sampleRate: number): BankDesign {
  const k = kWeighting(sampleRate);
  const rg1 = replayGain1Weighting(replayGain1Rate(sampleRate));
  const sections = [...rg1.sections, ...k.sections].map(sectionCoefficients);
  const coefficients = Float32Array.from([
    ...sideBySide(sections[0]!, sections[2]!),
    ...sideBySide(sections[1]!, sections[3]!),
    ...sideBySide(sections[4]!, sections[5]!),
    ...sideBySide(integratorCoefficients(rg1.highPassPoles), integratorCoefficients(k.highPassPoles)),
    ...sideBySide([KEEP_ALIVE, -KEEP_ALIVE], [KEEP_ALIVE, -KEEP_ALIVE]),
  ]);
  return { coefficients, kPowerGain: k.gain ** 2, rg1PowerGain: rg1.gain ** 2 };
}

/** Runs both filters over all channels, and hands on the K-weighted and the ReplayGain 1 energy, summed over channels. */
export class FilterBank {
  readonly #kernel: Kernel;
  readonly #k: Stretches;
  readonly #rg1: Stretches;
  readonly #pairs: { samples: number; state: number }[];
  readonly #pairList: number;
  readonly #coefficients: number;
  readonly #sums: number;
  /** The kernel's output lags by a frame, so the first frame yields nothing and `finish` fetches the last. */
  #isPrimed = false;

  constructor(
    kernel: Kernel,
    design: BankDesign,
    pairs: ChannelPairs,
    weights: number[],
    sinks: { k?: EnergySink; rg1?: EnergySink },
  ) {
    this.#kernel = kernel;
    this.#k = new Stretches(kernel, design.kPowerGain, sinks.k);
    this.#rg1 = new Stretches(kernel, design.rg1PowerGain, sinks.rg1);
    this.#pairs = pairs.addresses.map((samples) => ({ samples, state: kernel.allocate(STATE_BYTES) }));
    this.#pairList = kernel.allocate(this.#pairs.length * PAIR_WORDS * 4);
    for (const [pair, { samples, state }] of this.#pairs.entries()) {
      const at = this.#pairList / 4 + pair * PAIR_WORDS;
      kernel.words.set([samples, state], at);
      kernel.floats.set(weights.slice(pair * 2, pair * 2 + 2), at + 2);
    }
    this.#coefficients = kernel.store(design.coefficients);
    this.#sums = kernel.allocate(16);
  }

  /** Takes the pairs' current chunk. */
  process(frames: number): void {
    const start = this.#isPrimed ? 0 : this.#prime();
    this.#kernel.run.weighStretches(
      this.#pairList,
      this.#pairs.length,
      start,
      frames,
      this.#coefficients,
      this.#sums,
      this.#k.address,
      this.#rg1.address,
    );
    this.#k.handOn();
    this.#rg1.handOn();
  }

  /** Fetches the last frame. Call it after the pairs' last `advance`; it does not depend on the chunk's contents. */
  finish(): void {
    this.process(1);
  }

  /** Feeds the kernel the stream's first frame, and returns the number of frames fed. */
  #prime(): number {
    for (const { samples, state } of this.#pairs)
      this.#kernel.run.weigh(samples, 1, this.#coefficients, state, this.#sums);
    this.#isPrimed = true;
    return 1;
  }
}
