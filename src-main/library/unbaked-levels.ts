import type { Levels } from '../../src-shared/gain.ts';
import type { Settings } from '../../src-shared/settings.ts';
import { poolHistograms } from '../analysis/album.ts';
import { albumLevels } from './levelling.ts';
import type { Library } from './library.ts';
import type { Track } from './track.ts';

/** The loudness that some measured tracks had together before any gain was baked into them. Peaks are as they are now. */
export function unbakedLevels({ measurements }: Library, tracks: Track[], { albumLevel }: Settings): Levels {
  const unbaked = tracks.map(({ audio, stored: { bakedDb } }): Levels => {
    const { loudnessSingle, loudnessDual, rg1GainDb } = audio!;
    return {
      ...audio!,
      loudnessSingle: loudnessSingle === null ? null : loudnessSingle - bakedDb,
      loudnessDual: loudnessDual === null ? null : loudnessDual - bakedDb,
      rg1GainDb: rg1GainDb === null ? null : rg1GainDb + bakedDb,
    };
  });
  if (unbaked.length === 1) return unbaked[0]!;
  const pooled = poolHistograms(
    tracks.flatMap(({ audio }) => measurements.histograms([audio!.id])),
    tracks.map(({ stored }) => -stored.bakedDb),
  );
  return albumLevels(pooled, unbaked)[albumLevel];
}
