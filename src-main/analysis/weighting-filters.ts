import { type Quadratic, quadraticFactors } from './quadratic-factors.ts';
import published from './replaygain1-filters.json' with { type: 'json' };

export interface Section {
  zeros: Quadratic;
  poles: Quadratic;
}

/** A gain, second-order sections, and a second-order high-pass whose zeros are both at 0 Hz. */
export interface WeightingFilter {
  gain: number;
  sections: Section[];
  highPassPoles: Quadratic;
}

/** The analogue prototypes that give the coefficients of ITU-R BS.1770 tables 1 and 2 at 48 kHz. */
const SHELF = { hz: 1681.974450955533, db: 3.999843853973347, q: 0.7071752369554196, middlePower: 0.4996667741545416 };
const HIGH_PASS = { hz: 38.13547087602444, q: 0.5003270373238773 };
/** Below this rate the shelf would lie at or beyond the highest frequency there is, so it is left out. */
const LOWEST_SHELF_RATE = 4000;

/** The bilinear transform of `high` s² + `middle` s / Q + 1, with the corner prewarped. */
function bilinear(
  { hz, q }: { hz: number; q: number },
  sampleRate: number,
  high = 1,
  middle = 1,
): { first: number; rest: Quadratic } {
  const k = Math.tan((Math.PI * hz) / sampleRate);
  const first = high + (middle * k) / q + k * k;
  return { first, rest: [(2 * (k * k - high)) / first, (high - (middle * k) / q + k * k) / first] };
}

export function kWeighting(sampleRate: number): WeightingFilter {
  const highPassPoles = bilinear(HIGH_PASS, sampleRate).rest;
  if (sampleRate < LOWEST_SHELF_RATE) return { gain: 1, sections: [{ zeros: [0, 0], poles: [0, 0] }], highPassPoles };
  const high = 10 ** (SHELF.db / 20);
  const above = bilinear(SHELF, sampleRate, high, high ** SHELF.middlePower);
  const below = bilinear(SHELF, sampleRate);
  return { gain: above.first / below.first, sections: [{ zeros: above.rest, poles: below.rest }], highPassPoles };
}

const REPLAYGAIN1: Record<string, Record<'yuleB' | 'yuleA' | 'butterB' | 'butterA', number[]>> = published;

/** The nearest rate for which ReplayGain 1 publishes a filter. */
export function replayGain1Rate(sampleRate: number): number {
  const distance = (rate: number): number => Math.abs(rate - sampleRate);
  return Object.keys(REPLAYGAIN1)
    .map(Number)
    .reduce((best, rate) => (distance(rate) <= distance(best) ? rate : best));
}

/** The published filter, with its tenth-order part split into five sections, which single precision can carry. */
export function replayGain1Weighting(publishedRate: number): WeightingFilter {
  const { yuleB, yuleA, butterB, butterA } = REPLAYGAIN1[publishedRate]!;
  const zeros = quadraticFactors(yuleB);
  return {
    gain: yuleB[0]! * butterB[0]!,
    sections: quadraticFactors(yuleA).map((poles, index) => ({ zeros: zeros[index]!, poles })),
    highPassPoles: [butterA[1]!, butterA[2]!],
  };
}
