// K-weighting and ReplayGain 1's filter in one loop. Together they are eight second-order sections per channel, which
// for a pair fill four vectors. Each vector is [left, right] of one section beside [left, right] of another:
//
//   first   Yule 1        Yule 3
//   second  Yule 2        Yule 4
//   third   Yule 5        K shelf
//   last    Butterworth   K high-pass
//
// Yule 3 takes what Yule 2 gave a frame earlier, and the shelf is fed a frame late to match, so both results lag the
// input by one frame.

/**
 * WebAssembly cannot flush denormals to zero, and a filter that decays into them crawls. Added to every other frame,
 * this keeps all sections busy at -240 dB.
 */
const KEEP_ALIVE: f32 = 1e-12;

/** The output of a section with b0 = 1, from its input and its two delayed states (direct form II). */
function output(section: usize, input: v128, newer: v128, older: v128): v128 {
  return f32x4.add(input, f32x4.add(f32x4.mul(v128.load(section), newer), f32x4.mul(v128.load(section, 16), older)));
}

function nextState(section: usize, input: v128, newer: v128, older: v128): v128 {
  return f32x4.sub(f32x4.sub(input, f32x4.mul(v128.load(section, 48), older)), f32x4.mul(v128.load(section, 32), newer));
}

/** The high-passes are two integrators in a loop. Direct form would need doubles for poles so close to 1. */
function highPass(section: usize, input: v128, once: v128, twice: v128): v128 {
  return f32x4.sub(f32x4.sub(input, f32x4.mul(v128.load(section, 16), twice)), f32x4.mul(v128.load(section), once));
}

/**
 * Filters `frames` frames, reading one more before `source`, and stores four sums of squares at `sums`: ReplayGain 1
 * left and right, then K-weighted left and right. `sections` holds 14 vectors of coefficients and `state` 9 vectors.
 */
export function weigh(source: usize, frames: u32, sections: usize, state: usize, sums: usize): void {
  let a1 = v128.load(state, 0), a2 = v128.load(state, 16);
  let b1 = v128.load(state, 32), b2 = v128.load(state, 48);
  let c1 = v128.load(state, 64), c2 = v128.load(state, 80);
  let once = v128.load(state, 96), twice = v128.load(state, 112);
  let second = v128.load(state, 128);
  let sum = f32x4.splat(0);
  let keepAlive = f32x4.splat(KEEP_ALIVE);
  source -= 8;
  for (const end = source + frames * 8; source < end; source += 8) {
    const input = f32x4.add(v128.load(source), keepAlive);
    keepAlive = f32x4.neg(keepAlive);
    const firstIn = v128.shuffle<f64>(input, second, 1, 2);
    const first = output(sections, firstIn, a1, a2);
    const a0 = nextState(sections, firstIn, a1, a2);
    second = output(sections + 64, first, b1, b2);
    const b0 = nextState(sections + 64, first, b1, b2);
    const thirdIn = v128.shuffle<f64>(second, input, 1, 2);
    const last = highPass(sections + 192, output(sections + 128, thirdIn, c1, c2), once, twice);
    const c0 = nextState(sections + 128, thirdIn, c1, c2);
    a2 = a1; a1 = a0; b2 = b1; b1 = b0; c2 = c1; c1 = c0;
    twice = f32x4.add(twice, once);
    once = f32x4.add(once, last);
    sum = f32x4.add(sum, f32x4.mul(last, last));
  }
  v128.store(state, a1, 0); v128.store(state, a2, 16);
  v128.store(state, b1, 32); v128.store(state, b2, 48);
  v128.store(state, c1, 64); v128.store(state, c2, 80);
  v128.store(state, once, 96); v128.store(state, twice, 112);
  v128.store(state, second, 128);
  v128.store(sums, sum);
}
