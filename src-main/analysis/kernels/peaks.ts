const BLOCK_BYTES: usize = 32 * 8;
/** The interpolator's twelve taps reach this far back from the newest frame. */
const HISTORY_BYTES: usize = 11 * 8;

/** Magnitudes of floats sort as integers do, and the integer maximum is one instruction everywhere. */
function larger(a: v128, b: v128): v128 {
  return i32x4.max_s(a, b);
}

function largestLane(lanes: v128): f32 {
  const halves = larger(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(larger(halves, v128.shuffle<f32>(halves, halves, 1, 0, 3, 2)), 0);
}

export function samplePeak(source: usize, frames: u32): f32 {
  const end = source + frames * 8;
  let peak = f32x4.splat(0);
  for (; source + 16 <= end; source += 16) peak = larger(peak, f32x4.abs(v128.load(source)));
  if (source < end) peak = larger(peak, f32x4.abs(v128.load64_zero(source)));
  return largestLane(peak);
}

function weighted(taps: usize, v0: v128, v1: v128, v2: v128, v3: v128, v4: v128, v5: v128): v128 {
  const outer = f32x4.add(f32x4.mul(v128.load(taps), v0), f32x4.mul(v128.load(taps, 16), v1));
  const middle = f32x4.add(f32x4.mul(v128.load(taps, 32), v2), f32x4.mul(v128.load(taps, 48), v3));
  const inner = f32x4.add(f32x4.mul(v128.load(taps, 64), v4), f32x4.mul(v128.load(taps, 80), v5));
  return f32x4.abs(f32x4.add(f32x4.add(outer, middle), inner));
}

function interpolate(at: usize, taps: usize, tapsEnd: usize): v128 {
  const x0 = v128.load(at, 0), x11 = v128.load(at, 88);
  const x1 = v128.load(at, 8), x10 = v128.load(at, 80);
  const x2 = v128.load(at, 16), x9 = v128.load(at, 72);
  const x3 = v128.load(at, 24), x8 = v128.load(at, 64);
  const x4 = v128.load(at, 32), x7 = v128.load(at, 56);
  const x5 = v128.load(at, 40), x6 = v128.load(at, 48);
  const s0 = f32x4.add(x0, x11), s1 = f32x4.add(x1, x10), s2 = f32x4.add(x2, x9), s3 = f32x4.add(x3, x8), s4 = f32x4.add(x4, x7), s5 = f32x4.add(x5, x6);
  const d0 = f32x4.sub(x0, x11), d1 = f32x4.sub(x1, x10), d2 = f32x4.sub(x2, x9), d3 = f32x4.sub(x3, x8), d4 = f32x4.sub(x4, x7), d5 = f32x4.sub(x5, x6);
  let peak = weighted(taps, s0, s1, s2, s3, s4, s5);
  for (taps += 96; taps < tapsEnd; taps += 192) {
    peak = larger(peak, f32x4.add(weighted(taps, s0, s1, s2, s3, s4, s5), weighted(taps + 96, d0, d1, d2, d3, d4, d5)));
  }
  return peak;
}

export function truePeak(source: usize, frames: u32, taps: usize, tapsEnd: usize, worstGain: f32, peak: f32): f32 {
  source -= HISTORY_BYTES;
  for (const end = source + frames * 8; source < end; source += BLOCK_BYTES) {
    const blockEnd = min(source + BLOCK_BYTES, end);
    if (samplePeak(source, <u32>(blockEnd - source + HISTORY_BYTES) / 8) * worstGain <= peak) continue;
    let peaks = f32x4.splat(peak);
    for (let at = source; at < blockEnd; at += 16) {
      const found = interpolate(at, taps, tapsEnd);
      peaks = larger(peaks, at + 8 < blockEnd ? found : i64x2.replace_lane(found, 1, 0));
    }
    peak = largestLane(peaks);
  }
  return peak;
}
