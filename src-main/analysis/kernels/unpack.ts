// Both functions take one pair of channels out of interleaved PCM. `order` points at a byte shuffle that turns eight
// bytes of each of two frames into four 32-bit lanes, which covers every width and byte order. They work four frames at
// a time, and so read and write up to three frames more.

/** No real signal comes near this, and the squares of filtered samples below it still fit a 32-bit float. */
const LARGEST_SAMPLE: f32 = 4294967296;

function gather(source: usize, stride: usize, order: v128): v128 {
  return i8x16.relaxed_swizzle(v128.load64_lane(source + stride, v128.load64_zero(source), 1), order);
}

function toFloats(integers: v128, flip: v128, scale: v128): v128 {
  return f32x4.mul(f32x4.convert_i32x4_s(v128.xor(integers, flip)), scale);
}

/** `signFlip` has the top bit set in the lanes whose samples are unsigned. */
export function unpackIntegers(source: usize, stride: usize, frames: u32, order: usize, signFlip: usize, target: usize): void {
  const shuffle = v128.load(order);
  const flip = v128.load(signFlip);
  const scale = f32x4.splat(1.0 / 2147483648.0);
  for (const end = target + frames * 8; target < end; target += 32, source += stride * 4) {
    v128.store(target, toFloats(gather(source, stride, shuffle), flip, scale));
    v128.store(target, toFloats(gather(source + stride * 2, stride, shuffle), flip, scale), 16);
  }
}

function silenceUnsound(start: usize, end: usize): bool {
  let found = false;
  for (let at = start; at < end; at += 4) {
    if (abs(load<f32>(at)) <= LARGEST_SAMPLE) continue;
    store<f32>(at, 0);
    found = true;
  }
  return found;
}

/** Silences samples that are infinite, absurd or not numbers, and tells whether there were any. */
export function unpackFloats(source: usize, stride: usize, frames: u32, order: usize, target: usize): bool {
  const shuffle = v128.load(order);
  const magnitude = i32x4.splat(0x7fffffff);
  const end = target + frames * 8;
  // As integers, magnitudes sort as they do as floats, with those that are not numbers at the top.
  let largest = i32x4.splat(0);
  for (let at = target; at < end; at += 32, source += stride * 4) {
    const first = gather(source, stride, shuffle);
    const second = gather(source + stride * 2, stride, shuffle);
    v128.store(at, first);
    v128.store(at, second, 16);
    largest = i32x4.max_s(largest, i32x4.max_s(v128.and(first, magnitude), v128.and(second, magnitude)));
  }
  if (i32x4.all_true(f32x4.le(largest, f32x4.splat(LARGEST_SAMPLE)))) return false;
  // The spare frames past the end are silenced too, since kernels read them, but are not reported as invalid.
  silenceUnsound(end, end + 24);
  return silenceUnsound(target, end);
}
