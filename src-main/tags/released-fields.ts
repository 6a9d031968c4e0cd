import type { Format } from '../../src-shared/formats.ts';
import type { GainField } from '../../src-shared/gain-tags.ts';
import { isStray, OPUS_BAKE_KEY } from './gain-text.ts';

/** The formats whose editors looked for no tag behind the container when format 2 was current. */
const BLIND_TO_TRAILING_TAGS: Format[] = ['mp4', 'asf', 'matroska', 'dsf', 'wav', 'rf64', 'aiff'];

/**
 * Whether the release that wrote journals of format 2 could see this field. Its records list no others, so undo must
 * not take one of the others for a later edit by another program.
 */
export function wasSeenByFormat2(field: GainField, format: Format): boolean {
  const { place, slot, key, part } = field;
  if (part !== undefined || isStray(field) || key.toUpperCase() === OPUS_BAKE_KEY) return false;
  if (place === 'mp4') return slot !== 'bake';
  return place !== 'apev2' || !BLIND_TO_TRAILING_TAGS.includes(format);
}
