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
    let even = f32x4.splat(0);
    let odd = f32x4.splat(0);
    for (let at = source; at < source + rowBytes; at += 64, row += 64) {
      even = f32x4.add(even, f32x4.add(product(at, row), product(at + 16, row + 16)));
      odd = f32x4.add(odd, f32x4.add(product(at + 32, row + 32), product(at + 48, row + 48)));
    }
    const sum = f32x4.add(even, odd);
    v128.store64_lane(target, f32x4.add(sum, v128.shuffle<f64>(sum, sum, 1, 0)), 0);
    source += wholeBytes;
    remainder += fraction;
    if (remainder >= denominator) {
      remainder -= denominator;
      source += 8;
    }
  }
}

function product(samples: usize, coefficients: usize): v128 {
  return f32x4.mul(v128.load(samples), v128.load(coefficients));
}
