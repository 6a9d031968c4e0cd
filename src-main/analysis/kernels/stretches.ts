import { weigh } from './weigh';

/** `weigh` sums squares in single precision, so no run may be long. */
const LONGEST_RUN_FRAMES: u32 = 1024;

@unmanaged
class Pair {
  samples: u32;
  state: u32;
  leftWeight: f32;
  rightWeight: f32;
}

/** Cuts each `period` frames into `parts` stretches, which differ by a frame where they do not divide it evenly. */
@unmanaged
class Stretches {
  period: u32;
  parts: u32;
  /** The address of a list of doubles, which holds the energies of the `count` stretches that have ended. */
  energies: u32;
  count: u32;
  part: u32;
  frames: u32;
  energy: f64;
  powerGain: f64;

  @inline
  framesWanted(): u32 {
    return (this.period + this.part) / this.parts - this.frames;
  }

  @inline
  add(energy: f64, frames: u32): void {
    this.energy += energy;
    this.frames += frames;
    if (this.framesWanted() > 0) return;
    store<f64>(this.energies + this.count++ * 8, this.energy * this.powerGain);
    this.energy = 0;
    this.frames = 0;
    if (++this.part === this.parts) this.part = 0;
  }
}

/**
 * Filters the frames from `start` up to `end` in each of a list of pairs. Both kinds of stretches begin their lists anew, and
 * get the energy summed over all channels. `sums` is room for one vector.
 */
export function weighStretches(pairs: usize, pairCount: u32, start: u32, end: u32, sections: usize, sums: usize, k: Stretches, rg1: Stretches): void {
  k.count = 0;
  rg1.count = 0;
  while (start < end) {
    const frames = min(min(end - start, LONGEST_RUN_FRAMES), min(k.framesWanted(), rg1.framesWanted()));
    let kEnergy: f64 = 0;
    let rg1Energy: f64 = 0;
    for (let index: u32 = 0; index < pairCount; index++) {
      const pair = changetype<Pair>(pairs + index * offsetof<Pair>());
      weigh(pair.samples + start * 8, frames, sections, pair.state, sums);
      rg1Energy += f64(load<f32>(sums)) + load<f32>(sums, 4);
      kEnergy += f64(load<f32>(sums, 8)) * pair.leftWeight + f64(load<f32>(sums, 12)) * pair.rightWeight;
    }
    k.add(kEnergy, frames);
    rg1.add(rg1Energy, frames);
    start += frames;
  }
}
