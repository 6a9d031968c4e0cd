/** A block of 36 frames and its history fit in 48 frames, which are six groups of eight. */
const BLOCK_BYTES: usize = 36 * 8;
/** The interpolator's twelve taps reach this far back from the newest frame. */
const HISTORY_BYTES: usize = 11 * 8;
/** Half of the twelve taps, as vectors. */
const HALF_TAPS_BYTES: usize = 6 * 16;

/** Magnitudes of floats sort as integers do, and the integer maximum is one instruction everywhere. */
function larger(a: v128, b: v128): v128 {
  return i32x4.max_s(a, b);
}

function largestLane(lanes: v128): f32 {
  const halves = larger(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(larger(halves, v128.shuffle<f32>(halves, halves, 1, 0, 3, 2)), 0);
}

function largestOfEight(at: usize, magnitude: v128): v128 {
  return larger(
    larger(v128.and(v128.load(at), magnitude), v128.and(v128.load(at, 16), magnitude)),
    larger(v128.and(v128.load(at, 32), magnitude), v128.and(v128.load(at, 48), magnitude)),
  );
}

/** Like `largestBend`, this reads the last group of frames first, which may overlap the group before it. */
function largestSample(start: usize, end: usize): f32 {
  const magnitude = i32x4.splat(0x7fffffff);
  let largest = inline.always(largestOfEight(end - 64, magnitude));
  for (let at = start; at + 64 < end; at += 64) largest = larger(largest, inline.always(largestOfEight(at, magnitude)));
  return largestLane(largest);
}

function bendAt(at: usize): v128 {
  const middle = v128.load(at, 8);
  return f32x4.abs(f32x4.sub(f32x4.add(v128.load(at), v128.load(at, 16)), f32x4.add(middle, middle)));
}

/** The largest second difference. */
function largestBend(start: usize, end: usize): f32 {
  let largest = bendAt(end - 32);
  for (let at = start; at + 32 < end; at += 16) largest = larger(largest, bendAt(at));
  return largestLane(largest);
}

function weighted(taps: usize, v0: v128, v1: v128, v2: v128, v3: v128, v4: v128, v5: v128): v128 {
  let sum = f32x4.mul(v128.load(taps), v0);
  sum = f32x4.relaxed_madd(v128.load(taps, 16), v1, sum);
  sum = f32x4.relaxed_madd(v128.load(taps, 32), v2, sum);
  sum = f32x4.relaxed_madd(v128.load(taps, 48), v3, sum);
  sum = f32x4.relaxed_madd(v128.load(taps, 64), v4, sum);
  return f32x4.abs(f32x4.relaxed_madd(v128.load(taps, 80), v5, sum));
}

/** Weighs the sums (sign 1) or the differences (sign -1) of the frames that lie equally far from the window's middle. */
function folded(at: usize, taps: usize, sign: v128): v128 {
  return inline.always(
    weighted(
      taps,
      f32x4.relaxed_madd(v128.load(at, 88), sign, v128.load(at, 0)),
      f32x4.relaxed_madd(v128.load(at, 80), sign, v128.load(at, 8)),
      f32x4.relaxed_madd(v128.load(at, 72), sign, v128.load(at, 16)),
      f32x4.relaxed_madd(v128.load(at, 64), sign, v128.load(at, 24)),
      f32x4.relaxed_madd(v128.load(at, 56), sign, v128.load(at, 32)),
      f32x4.relaxed_madd(v128.load(at, 48), sign, v128.load(at, 40)),
    ),
  );
}

/**
 * The largest of the points in the middle of the window at `at`, and of the window a frame on. Two points that mirror
 * each other are an even part plus and minus an odd part, so the larger is the sum of those parts' magnitudes.
 */
function interpolate(at: usize, taps: usize, tapsEnd: usize): v128 {
  let peak = inline.always(folded(at, taps, f32x4.splat(1)));
  for (taps += HALF_TAPS_BYTES; taps < tapsEnd; taps += 2 * HALF_TAPS_BYTES) {
    const even = inline.always(folded(at, taps, f32x4.splat(1)));
    const odd = inline.always(folded(at, taps + HALF_TAPS_BYTES, f32x4.splat(-1)));
    peak = larger(peak, f32x4.add(even, odd));
  }
  return peak;
}

/**
 * Raises the sample peak and the true peak, two floats at `peaks`, by `frames` frames and the eleven before them.
 *
 * `taps` holds the halfway point's taps, then the even and the odd part for each mirrored pair of points. A block is
 * interpolated only if it could beat the peak so far: no point exceeds `worstGain` times its largest sample, nor
 * `lineGain` times that sample plus `bendGain` times its largest second difference.
 */
export function findPeaks(source: usize, frames: u32, taps: usize, tapsEnd: usize, worstGain: f32, lineGain: f32, bendGain: f32, peaks: usize): void {
  let samplePeak = load<f32>(peaks);
  let truePeak = load<f32>(peaks, 4);
  for (const end = source + frames * 8; source < end; source += BLOCK_BYTES) {
    const start = source - HISTORY_BYTES;
    const blockEnd = min(source + BLOCK_BYTES, end);
    const largest = largestSample(start, blockEnd);
    if (largest > samplePeak) samplePeak = largest;
    if (largest > truePeak) truePeak = largest;
    if (largest * worstGain <= truePeak) continue;
    if (largest * lineGain + largestBend(start, blockEnd) * bendGain <= truePeak) continue;
    let found = f32x4.splat(truePeak);
    for (let at = source; at < blockEnd; at += 16) {
      const points = interpolate(at - HISTORY_BYTES, taps, tapsEnd);
      found = larger(found, at + 8 < blockEnd ? points : i64x2.replace_lane(points, 1, 0));
    }
    truePeak = largestLane(found);
  }
  store<f32>(peaks, samplePeak);
  store<f32>(peaks, truePeak, 4);
}
