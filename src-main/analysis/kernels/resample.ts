/**
 * A polyphase FIR that makes `frames` frames. The first lies `remainder / denominator` of a frame past the window at
 * `source`, and each next one `step / denominator` frames on. `table` has `phases + 1` rows of `taps` coefficients, each
 * stored twice, once for either channel. `taps` is a multiple of 8.
 */
export function resample(source: usize, remainder: u32, step: u32, denominator: u32, table: usize, phases: u32, taps: u32, target: usize, frames: u32): void {
  const rowBytes = taps * 8;
  const wholeBytes = (step / denominator) * 8;
  const fraction = step % denominator;
  const phasesPerUnit = <f64>phases / <f64>denominator;
  for (const end = target + frames * 8; target < end; target += 8) {
    let row = table + <u32>(<f64>remainder * phasesPerUnit + 0.5) * rowBytes;
    let sum0 = f32x4.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    for (let at = source; at < source + rowBytes; at += 64, row += 64) {
      sum0 = f32x4.relaxed_madd(v128.load(at, 0), v128.load(row, 0), sum0);
      sum1 = f32x4.relaxed_madd(v128.load(at, 16), v128.load(row, 16), sum1);
      sum2 = f32x4.relaxed_madd(v128.load(at, 32), v128.load(row, 32), sum2);
      sum3 = f32x4.relaxed_madd(v128.load(at, 48), v128.load(row, 48), sum3);
    }
    const sum = f32x4.add(f32x4.add(sum0, sum1), f32x4.add(sum2, sum3));
    v128.store64_lane(target, f32x4.add(sum, v128.shuffle<f64>(sum, sum, 1, 0)), 0);
    source += wholeBytes;
    remainder += fraction;
    if (remainder >= denominator) {
      remainder -= denominator;
      source += 8;
    }
  }
}
