import { clamp } from '../../src-shared/decibels.ts';
import type { Levels } from '../../src-shared/gain.ts';
import { BIN_LU, BINS_PER_DOUBLING, BlockPool } from './gating.ts';
import { Histogram } from './histogram.ts';
import { PackedHistograms } from './packed-histograms.ts';
import { replayGain1Db, RG1_BINS, RG1_BINS_PER_DB } from './replaygain1.ts';

export type PooledLevels = Pick<Levels, 'loudnessSingle' | 'loudnessDual' | 'rg1GainDb'>;

/**
 * The levels of all these tracks' blocks taken together, from each track's `Measurement.histograms`. With `gainsDb`,
 * each track counts as if its gain had been applied to it.
 */
export function poolHistograms(tracks: Uint8Array[], gainsDb: number[] = []): PooledLevels {
  const packed = tracks.map((bytes) => new PackedHistograms(bytes));
  const single = new BlockPool();
  const dual = packed.some((track) => track.isMono) ? new BlockPool() : null;
  const windows = new Histogram();
  for (const [index, track] of packed.entries()) {
    const gainDb = gainsDb[index] ?? 0;
    const shift = Math.round(gainDb / BIN_LU);
    const correction = track.correction * 10 ** ((gainDb - shift * BIN_LU) / 10);
    const dualShift = shift + (track.isMono ? BINS_PER_DOUBLING : 0);
    track.readHistogram((bin, count) => {
      single.add(bin + shift, count, correction);
      dual?.add(bin + dualShift, count, correction);
    });
    const rg1Shift = Math.round(gainDb * RG1_BINS_PER_DB);
    track.readHistogram((bin, count) => windows.add(clamp(bin + rg1Shift, 0, RG1_BINS - 1), count));
  }
  const loudnessSingle = single.loudness();
  return { loudnessSingle, loudnessDual: dual ? dual.loudness() : loudnessSingle, rg1GainDb: replayGain1Db(windows) };
}
