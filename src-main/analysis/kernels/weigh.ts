// K-weighting and ReplayGain 1's filter in one loop. Together they are eight second-order sections per channel, which
// for a pair fill four vectors. Each vector is [left, right] of one section beside [left, right] of another:
//
//   a          Yule 1        Yule 3
//   b          Yule 2        Yule 4
//   c          Yule 5        K shelf
//   high-pass  Butterworth   K high-pass
//
// Yule 3 takes what Yule 2 gave a frame earlier, and the shelf is fed a frame late to match, so both results lag the
// input by one frame.
//
// A section is in transposed direct form II with b0 = 1, so its output is its input plus its first state. Its
// coefficients are b1 - a1, b2 - a2, -a1 and -a2.

function carried(section: usize, input: v128, second: v128): v128 {
  return f32x4.relaxed_madd(v128.load(section), input, second);
}

function nextFirst(section: usize, first: v128, carry: v128): v128 {
  return f32x4.relaxed_madd(v128.load(section, 32), first, carry);
}

function nextSecond(section: usize, input: v128, first: v128): v128 {
  return f32x4.relaxed_madd(v128.load(section, 48), first, f32x4.mul(v128.load(section, 16), input));
}

/**
 * Feeds back the output, summed once and twice, by -(2 + a1) and -(1 + a1 + a2). Direct form would need doubles for
 * poles so close to 1.
 */
function highPass(section: usize, input: v128, once: v128, twice: v128): v128 {
  return f32x4.relaxed_madd(v128.load(section), once, f32x4.relaxed_madd(v128.load(section, 16), twice, input));
}

/**
 * Filters `frames` frames, reading one more before `source`, and stores four sums of squares at `sums`: ReplayGain 1
 * left and right, then K-weighted left and right. `state` holds 9 vectors. `sections` holds 14 vectors of coefficients,
 * and then two that are added to the frames in turn.
 *
 * The loop has no register to spare. Each section is finished before the next is begun, since V8 would otherwise keep a
 * state on the stack, at half as much time again.
 */
export function weigh(source: usize, frames: u32, sections: usize, state: usize, sums: usize): void {
  let a1 = v128.load(state, 0);
  let a2 = v128.load(state, 16);
  let b1 = v128.load(state, 32);
  let b2 = v128.load(state, 48);
  let c1 = v128.load(state, 64);
  let c2 = v128.load(state, 80);
  let once = v128.load(state, 96);
  let twice = v128.load(state, 112);
  let fromB = v128.load(state, 128);
  let sum = f32x4.splat(0);
  source -= 8;
  for (const end = source + frames * 8; source < end; source += 8) {
    const input = f32x4.add(v128.load(source), v128.load(sections + (source & 8) * 2, 224));

    const toA = v128.shuffle<f64>(input, fromB, 1, 2);
    const toB = f32x4.add(toA, a1);
    let carry = carried(sections, toA, a2);
    a2 = nextSecond(sections, toA, a1);
    a1 = nextFirst(sections, a1, carry);

    fromB = f32x4.add(toB, b1);
    carry = carried(sections + 64, toB, b2);
    b2 = nextSecond(sections + 64, toB, b1);
    b1 = nextFirst(sections + 64, b1, carry);

    const toC = v128.shuffle<f64>(fromB, input, 1, 2);
    const fromC = f32x4.add(toC, c1);
    carry = carried(sections + 128, toC, c2);
    c2 = nextSecond(sections + 128, toC, c1);
    c1 = nextFirst(sections + 128, c1, carry);

    const output = highPass(sections + 192, fromC, once, twice);
    twice = f32x4.add(twice, once);
    once = f32x4.add(once, output);
    sum = f32x4.relaxed_madd(output, output, sum);
  }
  v128.store(state, a1, 0);
  v128.store(state, a2, 16);
  v128.store(state, b1, 32);
  v128.store(state, b2, 48);
  v128.store(state, c1, 64);
  v128.store(state, c2, 80);
  v128.store(state, once, 96);
  v128.store(state, twice, 112);
  v128.store(state, fromB, 128);
  v128.store(sums, sum);
}
