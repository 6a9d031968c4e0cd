/** A histogram. A word for each of its `bins` follows the record, and those in use are from `start` up to `end`. */
@unmanaged
export class Counts {
  bins: i32;
  start: i32;
  end: i32;

  /** Counts one entry. An entry beyond the last bin is counted in the last bin. */
  add(bin: i32): void {
    bin = min(bin, this.bins - 1);
    const at = changetype<usize>(this) + offsetof<Counts>() + bin * 4;
    store<u32>(at, load<u32>(at) + 1);
    this.start = min(this.start, bin);
    this.end = max(this.end, bin + 1);
  }
}

/** Counts each of a list of doubles by its level above `floor`, in `binsPerBel`. Lower ones count as the floor. */
export function countLevels(values: usize, count: u32, floor: f64, binsPerBel: f64, counts: Counts): void {
  for (const end = values + count * 8; values < end; values += 8) {
    counts.add(i32(binsPerBel * Math.log10(max(1, load<f64>(values) / floor))));
  }
}
