import type { Levels } from '../../src-shared/gain.ts';
import { BINS_PER_DOUBLING, BlockPool } from './gating.ts';
import { Histogram } from './histogram.ts';
import { PackedHistograms } from './packed-histograms.ts';
import { replayGain1Db, RG1_BINS } from './replaygain1.ts';

export type PooledLevels = Pick<Levels, 'loudnessSingle' | 'loudnessDual' | 'rg1GainDb'>;

/** The levels of all these tracks' blocks taken together, from each track's `Measurement.histograms`. */
export function poolHistograms(tracks: Uint8Array[]): PooledLevels {
  const packed = tracks.map((bytes) => new PackedHistograms(bytes));
  const single = new BlockPool();
  const dual = packed.some((track) => track.isMono) ? new BlockPool() : null;
  const windows = new Histogram(RG1_BINS);
  for (const track of packed) {
    const dualShift = track.isMono ? BINS_PER_DOUBLING : 0;
    track.readHistogram((bin, count) => {
      single.add(bin, count, track.correction);
      dual?.add(bin + dualShift, count, track.correction);
    });
    track.readHistogram((bin, count) => windows.add(bin, count));
  }
  const loudnessSingle = single.loudness();
  return { loudnessSingle, loudnessDual: dual ? dual.loudness() : loudnessSingle, rg1GainDb: replayGain1Db(windows) };
}
