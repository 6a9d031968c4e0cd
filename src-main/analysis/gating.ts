import { Histogram } from './histogram.ts';

/** ITU-R BS.1770 equation 2. */
const OFFSET_LU = -0.691;
const ABSOLUTE_GATE_POWER = 10 ** ((-70 - OFFSET_LU) / 10);
const INTEGRATED_GATE_RATIO = 10 ** (-10 / 10);
/** EBU Tech 3342. */
const RANGE = { gateRatio: 10 ** (-20 / 10), lowPercentile: 0.1, highPercentile: 0.95 };

/** Bins are 0.01003 LU wide, so that counting mono twice moves every block by a whole number of them. */
export const BINS_PER_DOUBLING = 300;
/** The bins below the gate hold the blocks of a mono track that pass it only when counted twice. */
export const GATE_BIN = BINS_PER_DOUBLING;
/** The power at which bin 0 starts. A quieter block is not kept. */
export const LOWEST_POWER = ABSOLUTE_GATE_POWER / 2 ** (GATE_BIN / BINS_PER_DOUBLING);
/** Up to +230 LUFS, which is more than the kernel's largest sample can give. */
export const LOUDNESS_BINS = 101 * BINS_PER_DOUBLING;
export const BIN_LU = (10 * Math.log10(2)) / BINS_PER_DOUBLING;
const BIN_RATIO = 2 ** (1 / BINS_PER_DOUBLING);

export function toLufs(power: number): number {
  return OFFSET_LU + 10 * Math.log10(power);
}

function binOfPower(power: number): number {
  return Math.floor(BINS_PER_DOUBLING * Math.log2(power / ABSOLUTE_GATE_POWER)) + GATE_BIN;
}

/** The power at the middle of a bin. */
function powerOfBin(bin: number): number {
  return ABSOLUTE_GATE_POWER * 2 ** ((bin + 0.5 - GATE_BIN) / BINS_PER_DOUBLING);
}

/** Sums the blocks in a bin and in all higher bins, taking each block's power as the middle of its bin. */
export function sumFrom(
  blocks: Histogram,
  firstBin: number,
  weights: Histogram = blocks,
): { count: number; meanPower: number } {
  const start = Math.max(firstBin, blocks.start);
  let count = 0;
  let total = 0;
  for (let bin = start, power = powerOfBin(start); bin < blocks.end; bin++, power *= BIN_RATIO) {
    count += blocks.at(bin);
    total += weights.at(bin) * power;
  }
  return { count, meanPower: total / count };
}

/** The first bin whose middle passes both gates. */
function gateBin(meanPower: number, gateRatio: number): number {
  return Math.max(GATE_BIN, binOfPower(meanPower * gateRatio * Math.sqrt(BIN_RATIO)));
}

/** The 400 ms blocks of any number of tracks. */
export class BlockPool {
  readonly #blocks = new Histogram();
  /** The same blocks, each weighted by its track's correction for the error of binning. */
  readonly #corrected = new Histogram();

  add(bin: number, count: number, correction: number): void {
    if (bin < GATE_BIN || bin >= LOUDNESS_BINS) return;
    this.#blocks.add(bin, count);
    this.#corrected.add(bin, count * correction);
  }

  /** Gated loudness by ITU-R BS.1770 equations 5 to 7, or null if no block passes the absolute gate. */
  loudness(): number | null {
    if (this.#blocks.total === 0) return null;
    const meanFrom = (bin: number): number => sumFrom(this.#blocks, bin, this.#corrected).meanPower;
    return toLufs(meanFrom(gateBin(meanFrom(GATE_BIN), INTEGRATED_GATE_RATIO)));
  }
}

/** Loudness range by EBU Tech 3342, from short-term values. */
export function loudnessRange(shortTerm: Histogram): number | null {
  const ungated = sumFrom(shortTerm, GATE_BIN);
  if (ungated.count === 0) return null;
  const last = sumFrom(shortTerm, gateBin(ungated.meanPower, RANGE.gateRatio)).count - 1;
  const lufsAt = (percentile: number): number =>
    toLufs(powerOfBin(shortTerm.binFromTop(last - Math.round(last * percentile))));
  return lufsAt(RANGE.highPercentile) - lufsAt(RANGE.lowPercentile);
}
