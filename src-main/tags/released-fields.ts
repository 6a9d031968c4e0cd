import { type Format, FORMATS } from '../../src-shared/formats.ts';
import type { GainField } from '../../src-shared/gain-tags.ts';
import { isStray, OGG_BAKE_KEY } from './gain-text.ts';

/** The release read only the format's own tag in these containers. In WAV, AIFF and DSF it read ID3v2 but no APEv2. */
const OWN_TAG_ONLY: Format[] = ['mp4', 'asf', 'matroska'];
const ID3_ONLY: Format[] = ['dsf', 'wav', 'rf64', 'aiff'];

/**
 * Whether the release that wrote journals of format 2 could see this field. Its records list no others, so undo must
 * not take one of the others for a later edit by another program.
 */
export function wasSeenByFormat2(field: GainField, format: Format): boolean {
  const { place, slot, key, part } = field;
  if (part !== undefined || isStray(field) || key.toUpperCase() === OGG_BAKE_KEY) return false;
  if (OWN_TAG_ONLY.includes(format)) return place === FORMATS[format].gainTag && slot !== 'bake';
  return place !== 'apev2' || !ID3_ONLY.includes(format);
}
