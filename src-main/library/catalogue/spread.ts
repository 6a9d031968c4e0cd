import { clamp } from '../../../src-shared/decibels.ts';
import type { LoudnessSpread } from '../../../src-shared/views.ts';
import type { LevelColumns } from '../store/lists.ts';

const FIRST_LUFS = -40;
const LAST_LUFS = 0;

/** Bin 0 is centred on `firstLufs`. A single plays with its track gain in album mode too. */
export function spreadOf({ loudness, gainDb, albumGainDb }: LevelColumns): LoudnessSpread {
  function histogram(gainOf: (index: number) => number): number[] {
    const bins = new Array<number>(LAST_LUFS - FIRST_LUFS + 1).fill(0);
    loudness.forEach((lufs, index) => {
      if (lufs === null) return;
      const bin = clamp(Math.round(lufs + gainOf(index)), FIRST_LUFS, LAST_LUFS) - FIRST_LUFS;
      bins[bin] = (bins[bin] ?? 0) + 1;
    });
    return bins;
  }
  return {
    firstLufs: FIRST_LUFS,
    recorded: histogram(() => 0),
    withTrackGain: histogram((index) => gainDb[index] ?? 0),
    withAlbumGain: histogram((index) => albumGainDb[index] ?? gainDb[index] ?? 0),
  };
}
