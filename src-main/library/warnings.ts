import { BITSTREAM_NAMES } from '../../src-shared/bitstream.ts';
import type { Gain } from '../../src-shared/gain.ts';
import type { AlbumWarning, TrackWarning } from '../../src-shared/report.ts';
import { hasLevel } from './levelling.ts';
import type { Track } from './track.ts';

function gainWarnings(gain: Gain | null): ('clips' | 'limited')[] {
  const warnings: ('clips' | 'limited')[] = [];
  if (gain && gain.clipsByDb > 0) warnings.push('clips');
  if (gain && gain.limitedByDb > 0) warnings.push('limited');
  return warnings;
}

export function trackWarnings(track: Track, gain: Gain | null): TrackWarning[] {
  const { audio, stored } = track;
  const warnings: TrackWarning[] = [];
  if (hasLevel(track) && track.audio.tooShort) warnings.push('too-short');
  else if (hasLevel(track) && track.audio.loudnessDual === null) warnings.push('silent');
  if (audio?.damage) warnings.push('damaged');
  if (track.unfinished) warnings.push('unfinished');
  if (audio?.bitstream) warnings.push('bitstream');
  if (audio && audio.streams > 1) warnings.push('streams');
  warnings.push(...gainWarnings(gain));
  if (stored.conflicting) warnings.push('conflicting-tags');
  return warnings;
}

export function albumWarnings(incomplete: boolean, gain: Gain | null): AlbumWarning[] {
  return incomplete ? [...gainWarnings(gain), 'incomplete'] : gainWarnings(gain);
}

/** For a track that has no level. One without an `error` is sound, and merely cannot be measured. */
export function whyNoGain({ error, audio }: Track): string {
  if (error !== null || !audio?.bitstream) return error ?? 'The file has not been measured.';
  const kind = BITSTREAM_NAMES[audio.bitstream.kind];
  return `The file holds ${kind} disguised as ordinary samples, which any gain would turn into noise. It gets none.`;
}
