/** Dither is switched for this many samples at a time. */
const GRANULE_BYTES: usize = 4096 * 4;

function needsRounding(start: usize, end: usize, scale: v128): bool {
  for (; start < end; start += 16) {
    const steps = f32x4.mul(v128.load(start), scale);
    if (v128.any_true(f32x4.ne(steps, f32x4.nearest(steps)))) return true;
  }
  return false;
}

/** Marsaglia's xorshift, in each lane. */
function nextRandom(state: v128): v128 {
  state = v128.xor(state, i32x4.shl(state, 13));
  state = v128.xor(state, i32x4.shr_u(state, 17));
  return v128.xor(state, i32x4.shl(state, 5));
}

/** The difference of two even distributions, from -1 to 1. */
function triangular(random: v128): v128 {
  const difference = i32x4.sub(i32x4.shr_u(random, 16), v128.and(random, i32x4.splat(0xffff)));
  return f32x4.mul(f32x4.convert_i32x4_s(difference), f32x4.splat(1.0 / 65536));
}

/**
 * Rounds to signed integers of `bits` bits, stored from the start of `samples` at the top of 16 bits if they fit and of
 * 32 otherwise. `noise` is the state of the dither. Returns how many samples were beyond full scale.
 */
export function quantize(samples: usize, count: u32, bits: i32, dithers: bool, noise: usize): i32 {
  const fullScale = <f32>(<i64>1 << (bits - 1));
  const scale = f32x4.splat(fullScale);
  const lowest = f32x4.splat(-fullScale), highest = f32x4.splat(fullScale - 1);
  let random = v128.load(noise);
  let clipped = 0;
  let target = samples;
  for (const end = samples + count * 4; samples < end; ) {
    const granuleEnd = min(samples + GRANULE_BYTES, end);
    const addsNoise = dithers && needsRounding(samples, granuleEnd, scale);
    for (; samples < granuleEnd; samples += 16) {
      let steps = f32x4.mul(v128.load(samples), scale);
      clipped += popcnt(i32x4.bitmask(f32x4.gt(f32x4.abs(steps), scale)));
      if (addsNoise) {
        random = nextRandom(random);
        steps = f32x4.add(steps, triangular(random));
      }
      const whole = i32x4.trunc_sat_f32x4_s(f32x4.nearest(f32x4.pmin(f32x4.pmax(steps, lowest), highest)));
      if (bits <= 16) {
        v128.store64_lane(target, i16x8.shl(i16x8.narrow_i32x4_s(whole, whole), 16 - bits), 0);
        target += 8;
      } else v128.store(samples, i32x4.shl(whole, 32 - bits));
    }
  }
  v128.store(noise, random);
  return clipped;
}
