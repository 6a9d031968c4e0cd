import type { GainTags } from '../../src-shared/gain-tags.ts';
import type { Settings } from '../../src-shared/setting-values.ts';
import type { TrackView } from '../../src-shared/views.ts';
import { gainText, peakTagText } from '../text/numbers.ts';

export const TAG_NAMES: Record<keyof GainTags, string> = {
  trackGain: 'Track gain',
  trackPeak: 'Track peak',
  albumGain: 'Album gain',
  albumPeak: 'Album peak',
};

export const TAG_SLOTS = Object.keys(TAG_NAMES) as (keyof GainTags)[];

/** One tag as the file holds it and as levelling would write it. Null is no tag. */
export function compareTag(
  { format, stored, proposed }: TrackView,
  slot: keyof GainTags,
  settings: Settings,
): { stored: string | null; proposed: string | null } {
  const isPeak = slot === 'trackPeak' || slot === 'albumPeak';
  const spell = (value: number | null): string | null =>
    value === null ? null : isPeak ? peakTagText(value) : gainText(value, 2);
  // RFC 7845 defines no peak tags.
  const isLeftOut = isPeak && format === 'opus' && settings.opus === 'r128';
  return { stored: spell(stored[slot]), proposed: spell(isLeftOut ? null : (proposed ?? stored)[slot]) };
}
