/** Keeps the filters' state out of the slow subnormal range in digital silence, and is zero as a 32-bit float. */
const FLOOR: f64 = 1e-80;

/**
 * Runs biquads in transposed direct form II, at double precision, on two channels at a time. A section is four vectors
 * (b1, b2, a1, a2), and has two vectors of state for each pair of channels.
 */
export function filter(samples: usize, frames: u32, channels: u32, scale: f64, sections: usize, sectionCount: u32, state: usize): void {
  const stride = channels * 4;
  const sectionsEnd = sections + sectionCount * 64;
  for (let channel: u32 = 0; channel < channels; channel += 2, state += sectionCount * 32) {
    const isPair = channel + 1 < channels;
    const first = samples + channel * 4;
    for (let at = first; at < first + frames * stride; at += stride) {
      let x = f64x2.promote_low_f32x4(isPair ? v128.load64_zero(at) : v128.load32_zero(at));
      x = f64x2.add(f64x2.mul(x, f64x2.splat(scale)), f64x2.splat(FLOOR));
      for (let section = sections, held = state; section < sectionsEnd; section += 64, held += 32) {
        const y = f64x2.add(x, v128.load(held));
        const next = f64x2.add(f64x2.mul(v128.load(section), x), v128.load(held, 16));
        v128.store(held, f64x2.sub(next, f64x2.mul(v128.load(section, 32), y)));
        v128.store(held, f64x2.sub(f64x2.mul(v128.load(section, 16), x), f64x2.mul(v128.load(section, 48), y)), 16);
        x = y;
      }
      const result = f32x4.demote_f64x2_zero(x);
      if (isPair) v128.store64_lane(at, result, 0);
      else v128.store32_lane(at, result, 0);
    }
  }
}
