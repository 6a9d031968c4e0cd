const ATTACK_SECONDS = 0.005;
/** Half a period of 20 Hz, so that the gain does not ride the waves of a bass note. */
const HOLD_SECONDS = 0.025;
const RELEASE_SECONDS = 0.06;
/** This steady release is added to the exponential one, which alone would never quite end. */
const RELEASE_DB_PER_SECOND = 1;
/** This lower limit applies at low sample rates, where cells are long. */
const FEWEST_ATTACK_CELLS = 4;

/**
 * Turns the reduction that each cell of frames needs into a smooth curve that is never shallower, in that cell or in
 * the two beside it: the deepest need in a sliding window, let go slowly, and then averaged over the attack.
 */
export class LimiterEnvelope {
  /** `next` returns the reduction at the start of the cell that lies this many cells back. */
  readonly lagCells: number;
  readonly #needsDb: Float64Array;
  readonly #recentDb: Float64Array;
  readonly #releaseFactor: number;
  readonly #releaseDb: number;
  #releasedDb = 0;
  #count = 0;
  #cellsAtRest = Infinity;

  constructor(cellSeconds: number) {
    this.lagCells = Math.max(FEWEST_ATTACK_CELLS, Math.ceil(ATTACK_SECONDS / cellSeconds));
    this.#needsDb = new Float64Array(this.lagCells + 3 + Math.ceil(HOLD_SECONDS / cellSeconds));
    this.#recentDb = new Float64Array(this.lagCells);
    this.#releaseFactor = Math.exp(-cellSeconds / RELEASE_SECONDS);
    this.#releaseDb = RELEASE_DB_PER_SECOND * cellSeconds;
  }

  /** Takes and gives reductions, in positive dB. */
  next(needDb: number): number {
    if (needDb === 0 && this.#cellsAtRest > this.lagCells) return 0;
    const [needsDb, recentDb] = [this.#needsDb, this.#recentDb];
    needsDb[this.#count % needsDb.length] = needDb;
    let deepestDb = Math.max(0, this.#releasedDb * this.#releaseFactor - this.#releaseDb);
    for (let cell = 0; cell < needsDb.length; cell++) if (needsDb[cell]! > deepestDb) deepestDb = needsDb[cell]!;
    this.#releasedDb = recentDb[this.#count++ % recentDb.length] = deepestDb;
    this.#cellsAtRest = deepestDb > 0 ? 0 : this.#cellsAtRest + 1;
    let sumDb = 0;
    for (let cell = 0; cell < recentDb.length; cell++) sumDb += recentDb[cell]!;
    return sumDb / this.lagCells;
  }
}
