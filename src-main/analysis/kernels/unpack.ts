// Both functions take one pair of channels out of interleaved PCM. `order` points at a byte shuffle that turns eight
// bytes of each of two frames into four 32-bit lanes, which covers every width and byte order. They work two frames at
// a time, so an odd count reads and writes one frame more.

/** No real signal comes near this, and the squares of filtered samples below it still fit a 32-bit float. */
const LARGEST_SAMPLE: f32 = 4294967296;

function gather(source: usize, stride: usize, order: v128): v128 {
  return i8x16.swizzle(v128.load64_lane(source + stride, v128.load64_zero(source), 1), order);
}

/** `signFlip` has the top bit set in the lanes whose samples are unsigned. */
export function unpackIntegers(source: usize, stride: usize, frames: u32, order: usize, signFlip: usize, target: usize): void {
  const shuffle = v128.load(order);
  const flip = v128.load(signFlip);
  const scale = f32x4.splat(1.0 / 2147483648.0);
  for (const end = target + frames * 8; target < end; target += 16, source += stride * 2) {
    v128.store(target, f32x4.mul(f32x4.convert_i32x4_s(v128.xor(gather(source, stride, shuffle), flip)), scale));
  }
}

/** Silences samples that are infinite, absurd or not numbers, and tells whether there were any. */
export function unpackFloats(source: usize, stride: usize, frames: u32, order: usize, target: usize): bool {
  const shuffle = v128.load(order);
  const largest = f32x4.splat(LARGEST_SAMPLE);
  const magnitude = i32x4.splat(0x7fffffff);
  let allSound = i32x4.splat(-1);
  // An odd last frame is gathered twice, so that the bytes behind it are not judged.
  for (const end = target + frames * 8; target < end; target += 16, source += stride * 2) {
    const samples = gather(source, select<usize>(stride, 0, target + 8 < end), shuffle);
    const sound = f32x4.le(v128.and(samples, magnitude), largest);
    v128.store(target, v128.and(samples, sound));
    allSound = v128.and(allSound, sound);
  }
  return !i32x4.all_true(allSound);
}
