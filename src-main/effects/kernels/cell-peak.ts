/** Magnitudes of floats sort as integers do. */
function withMagnitude(peaks: v128, values: v128): v128 {
  return i32x4.max_s(peaks, f32x4.abs(values));
}

function largestOf(peaks: v128): f32 {
  const low = max(f32x4.extract_lane(peaks, 0), f32x4.extract_lane(peaks, 1));
  return max(low, max(f32x4.extract_lane(peaks, 2), f32x4.extract_lane(peaks, 3)));
}

function magnitudes(start: usize, end: usize): v128 {
  let peaks = f32x4.splat(0);
  for (; start < end; start += 16) peaks = withMagnitude(peaks, v128.load(start));
  return peaks;
}

/**
 * The true peak over all channels of a multiple of sixteen frames, with the points up to the next frame. It reads half
 * of `tapCount` frames on either side, and gives 0 without interpolating if none of them is above `safePeak`.
 */
export function cellPeak(samples: usize, frames: u32, channels: u32, taps: usize, tapCount: u32, phases: u32, safePeak: f32): f32 {
  const stride = channels * 4;
  const reach = (tapCount / 2) * stride;
  const end = samples + frames * stride;
  if (largestOf(magnitudes(samples - reach, end + reach)) <= safePeak) return 0;
  let peaks = magnitudes(samples, end);
  for (; samples < end; samples += 64) {
    for (let tap = taps; tap < taps + phases * tapCount * 4; ) {
      let sum0 = f32x4.splat(0), sum1 = sum0, sum2 = sum0, sum3 = sum0;
      for (let at = samples - reach + stride; at <= samples + reach; at += stride, tap += 4) {
        const weight = v128.load32_splat(tap);
        sum0 = f32x4.add(sum0, f32x4.mul(weight, v128.load(at)));
        sum1 = f32x4.add(sum1, f32x4.mul(weight, v128.load(at, 16)));
        sum2 = f32x4.add(sum2, f32x4.mul(weight, v128.load(at, 32)));
        sum3 = f32x4.add(sum3, f32x4.mul(weight, v128.load(at, 48)));
      }
      peaks = withMagnitude(withMagnitude(withMagnitude(withMagnitude(peaks, sum0), sum1), sum2), sum3);
    }
  }
  return largestOf(peaks);
}
