/** 200 dB above full scale. */
const LARGEST_SAMPLE: f32 = 1e10;

/** Also silences samples that are infinite, absurd or not numbers, which would poison every filter after them. */
export function amplify(samples: usize, count: u32, factor: f32): void {
  const factors = f32x4.splat(factor);
  const largest = f32x4.splat(LARGEST_SAMPLE);
  for (const end = samples + count * 4; samples < end; samples += 16) {
    const values = v128.load(samples);
    v128.store(samples, v128.and(f32x4.mul(values, factors), f32x4.le(f32x4.abs(values), largest)));
  }
}

/** A gain that moves in a straight line, from the first frame to the one after the last. */
export function ramp(samples: usize, frames: u32, channels: u32, from: f32, to: f32): void {
  const slope = (to - from) / <f32>frames;
  for (let frame: u32 = 0; frame < frames; frame++) {
    const gain = from + slope * <f32>frame;
    for (const end = samples + channels * 4; samples < end; samples += 4) store<f32>(samples, load<f32>(samples) * gain);
  }
}
