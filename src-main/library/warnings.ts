import type { Gain } from '../../src-shared/gain.ts';
import type { AlbumWarning, TrackWarning } from '../../src-shared/report.ts';
import type { Track } from './track.ts';

function gainWarnings(gain: Gain | null): ('clips' | 'limited')[] {
  const warnings: ('clips' | 'limited')[] = [];
  if (gain && gain.clipsByDb > 0) warnings.push('clips');
  if (gain && gain.limitedByDb > 0) warnings.push('limited');
  return warnings;
}

export function trackWarnings({ audio, stored }: Track, gain: Gain | null): TrackWarning[] {
  const warnings: TrackWarning[] = [];
  if (audio?.tooShort) warnings.push('too-short');
  else if (audio?.loudnessDual === null) warnings.push('silent');
  if (audio?.damage) warnings.push('damaged');
  warnings.push(...gainWarnings(gain));
  if (stored.conflicting) warnings.push('conflicting-tags');
  return warnings;
}

export function albumWarnings(incomplete: boolean, gain: Gain | null): AlbumWarning[] {
  return incomplete ? [...gainWarnings(gain), 'incomplete'] : gainWarnings(gain);
}
