import { type ChannelPairs, PAIR_BYTES } from './channel-pairs.ts';
import type { Kernel } from './kernel.ts';
import type { Quadratic } from './quadratic-factors.ts';
import { kWeighting, replayGain1Rate, replayGain1Weighting, type Section } from './weighting-filters.ts';

/** Both weighting filters for one sample rate, laid out as `kernels/weigh.ts` describes. */
export interface BankDesign {
  coefficients: Float32Array;
  kPowerGain: number;
  rg1PowerGain: number;
}

/** Takes filtered energy in stretches of its own choosing. */
export interface EnergySink {
  /** The frames still missing from the current stretch. */
  readonly framesWanted: number;
  add(energy: number, frames: number): void;
}

const STATE_BYTES = 9 * 16;
/** The kernel sums squares in single precision, so no run may be long. */
const LONGEST_RUN_FRAMES = 1024;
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
  readonly #design: BankDesign;
  readonly #sinks: { k?: EnergySink; rg1?: EnergySink };
  readonly #pairs: { samples: number; state: number; leftWeight: number; rightWeight: number }[];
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
    this.#design = design;
    this.#sinks = sinks;
    this.#pairs = pairs.addresses.map((samples, pair) => ({
      samples,
      state: kernel.allocate(STATE_BYTES),
      leftWeight: weights[pair * 2]!,
      rightWeight: weights[pair * 2 + 1] ?? 0,
    }));
    this.#coefficients = kernel.store(design.coefficients);
    this.#sums = kernel.allocate(16);
  }

  /** Takes the pairs' current chunk. */
  process(frames: number): void {
    const { k, rg1 } = this.#sinks;
    const { floats, run } = this.#kernel;
    const sums = this.#sums / 4;
    for (let done = 0; done < frames;) {
      const wanted = Math.min(k?.framesWanted ?? frames, rg1?.framesWanted ?? frames, LONGEST_RUN_FRAMES);
      const count = this.#isPrimed ? Math.min(frames - done, wanted) : 1;
      let rg1Energy = 0;
      let kEnergy = 0;
      for (const pair of this.#pairs) {
        run.weigh(pair.samples + done * PAIR_BYTES, count, this.#coefficients, pair.state, this.#sums);
        rg1Energy += floats[sums]! + floats[sums + 1]!;
        kEnergy += floats[sums + 2]! * pair.leftWeight + floats[sums + 3]! * pair.rightWeight;
      }
      if (this.#isPrimed) {
        k?.add(kEnergy * this.#design.kPowerGain, count);
        rg1?.add(rg1Energy * this.#design.rg1PowerGain, count);
      }
      this.#isPrimed = true;
      done += count;
    }
  }

  /** Call once the last chunk has become history. What the chunk holds now has no bearing on the result. */
  finish(): void {
    this.process(1);
  }
}
