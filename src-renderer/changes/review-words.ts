import { AUDIBLE_DB, EFFECTS, type Effect, type ReviewedAlbum } from '../../src-shared/commands/review.ts';
import { countText } from '../text/numbers.ts';
import type { ChangeKind } from './words.ts';

export type Tone = 'good' | 'warning' | 'danger';

/** Each name can follow a number of tracks. */
const EFFECT_NAMES: Record<Effect, string> = {
  shifted: 'changed in the audio',
  tagged: 'newly tagged',
  cleared: 'left without gain',
  moved: `changed by more than ${AUDIBLE_DB}\u00a0dB`,
  tidied: `changed by ${AUDIBLE_DB}\u00a0dB or less`,
  unchanged: 'unchanged',
  skipped: 'skipped',
  failed: 'failed',
};

export const EFFECT_TONES: Partial<Record<Effect, Tone>> = { skipped: 'warning', failed: 'danger' };

const TAG_EFFECTS: Effect[] = ['tagged', 'moved', 'tidied'];

/** In a bake, a file whose audio stays as it is must not pass for baked. */
export function effectName(effect: Effect, kind: ChangeKind): string {
  if (kind !== 'bake') return EFFECT_NAMES[effect];
  if (effect === 'shifted') return 'baked';
  return EFFECT_NAMES[effect] + (TAG_EFFECTS.includes(effect) ? ', not baked' : '');
}

/** The effects that occur, in their usual order. */
export function effectsAmong(counts: ReviewedAlbum['effects']): Effect[] {
  return EFFECTS.filter((effect) => counts[effect]);
}

/** "10 newly tagged". */
export function effectCountText(counts: ReviewedAlbum['effects'], effect: Effect, kind: ChangeKind): string {
  return `${countText(counts[effect] ?? 0)} ${effectName(effect, kind)}`;
}

export function capitalised(text: string): string {
  return text.replace(/^./, (letter) => letter.toUpperCase());
}
