import { Counts } from './counts';

const SLICES_PER_STEP: u32 = 10;
const RECORD_BYTES: usize = 10 * 8;

/**
 * A window of `steps` steps that slides over the energies of slices. Two rings of doubles follow the record: the energy
 * of each of its slices, and then of each of its steps.
 */
@unmanaged
class SlidingWindow {
  frames: f64;
  steps: f64;
  stepsSeen: f64;
  highestPower: f64;
  latestPower: f64;
  /** The exact sum of the powers that were counted. */
  countedPower: f64;
  energy: f64;
  stepEnergy: f64;
  nextSlice: u32;

  @inline
  ring(index: u32): usize {
    return changetype<usize>(this) + RECORD_BYTES + index * 8;
  }

  /** Adds a slice's energy, and returns the window's power from a running sum. */
  addSlice(energy: f64): f64 {
    const at = this.ring(this.nextSlice++);
    this.energy += energy - load<f64>(at);
    store<f64>(at, energy);
    this.stepEnergy += energy;
    const power = max(0, this.energy) / this.frames;
    this.highestPower = max(this.highestPower, power);
    return power;
  }

  /** Sums the power afresh, since a running sum keeps the rounding errors of loud passages into quiet ones. */
  endStep(): void {
    const steps = u32(this.steps);
    const slices = steps * SLICES_PER_STEP;
    store<f64>(this.ring(slices + this.nextSlice / SLICES_PER_STEP - 1), this.stepEnergy);
    this.stepEnergy = 0;
    if (this.nextSlice === slices) this.nextSlice = 0;
    if (++this.stepsSeen < this.steps) return;
    let sum: f64 = 0;
    for (let step: u32 = 0; step < steps; step++) sum += load<f64>(this.ring(slices + step));
    this.latestPower = sum / this.frames;
  }
}

/**
 * Moves a window on by a list of slices' energies. Once it is full, its power is counted at every slice or at every
 * step, in bins that start at `floorPower`. Lower powers are not counted.
 */
export function slide(window: SlidingWindow, energies: usize, count: u32, countsSlices: bool, floorPower: f64, binsPerDoubling: f64, counts: Counts): void {
  for (const end = energies + count * 8; energies < end; energies += 8) {
    const running = window.addSlice(load<f64>(energies));
    const endsStep = window.nextSlice % SLICES_PER_STEP === 0;
    if (endsStep) window.endStep();
    const power = countsSlices ? running : window.latestPower;
    if (window.stepsSeen < window.steps || !(countsSlices || endsStep) || power < floorPower) continue;
    counts.add(i32(binsPerDoubling * Math.log2(power / floorPower)));
    window.countedPower += power;
  }
}
