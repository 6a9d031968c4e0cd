/** The polynomial 1 + c1 z⁻¹ + c2 z⁻². */
export type Quadratic = readonly [c1: number, c2: number];

interface Complex {
  re: number;
  im: number;
}

const MAX_ROUNDS = 200;
const CONVERGED = 1e-13;
const REAL_WITHIN = 1e-9;

/** All roots at once, by the Durand-Kerner iteration. The leading coefficient is 1. */
function rootsOf(monic: number[]): Complex[] {
  const roots = monic
    .slice(1)
    .map((_, index) => ({ re: 0.8 * Math.cos(0.4 + index * 0.63), im: 0.8 * Math.sin(0.4 + index * 0.63) }));
  for (let round = 0, moved = Infinity; round < MAX_ROUNDS && moved > CONVERGED; round++) {
    moved = 0;
    for (const root of roots) {
      let value = { re: 0, im: 0 };
      for (const coefficient of monic) {
        value = times(value, root.re, root.im);
        value.re += coefficient;
      }
      let distance = { re: 1, im: 0 };
      for (const other of roots) if (other !== root) distance = times(distance, root.re - other.re, root.im - other.im);
      const norm = distance.re ** 2 + distance.im ** 2;
      const step = times(value, distance.re / norm, -distance.im / norm);
      root.re -= step.re;
      root.im -= step.im;
      moved = Math.max(moved, Math.abs(step.re) + Math.abs(step.im));
    }
  }
  return roots;
}

function times(a: Complex, re: number, im: number): Complex {
  return { re: a.re * re - a.im * im, im: a.re * im + a.im * re };
}

/** Splits a real polynomial of even order, divided by its first coefficient, into quadratics, from low frequency up. */
export function quadraticFactors(polynomial: readonly number[]): Quadratic[] {
  const roots = rootsOf(polynomial.map((coefficient) => coefficient / polynomial[0]!));
  const factors = roots
    .filter(({ im }) => im > REAL_WITHIN)
    .map(({ re, im }): Quadratic => [-2 * re, re * re + im * im]);
  const reals = roots
    .filter(({ im }) => Math.abs(im) <= REAL_WITHIN)
    .map(({ re }) => re)
    .sort((a, b) => a - b);
  while (reals.length > 0) {
    const [low, high] = [reals.shift()!, reals.pop()!];
    factors.push([-low - high, low * high]);
  }
  return factors.sort((a, b) => a[0] - b[0]);
}
