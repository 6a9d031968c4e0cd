import { roundTo } from '../../src-shared/decibels.ts';
import type { Format } from '../../src-shared/formats.ts';
import type { GainField, GainPlace, StoredGain } from '../../src-shared/gain-tags.ts';
import type { ByteSource } from '../base/byte-source.ts';
import { editorFor } from './registry.ts';
import { identityOf } from './edit/field-changes.ts';
import { isPeak, isValueSlot, type ValueSlot } from './gain-text.ts';
import { MP3_STEP_DB, undoRecord } from './containers/mpeg/mp3gain-records.ts';
import { OPUS_BAKER } from './containers/ogg/opus-baker.ts';
import { unlessDamaged } from './refusals.ts';

const SLOTS: ValueSlot[] = ['trackGain', 'trackPeak', 'albumGain', 'albumPeak'];
/** The 16-bit peaks of these places end just short of 2, and may be half a step off. */
const COARSE_PEAKS: GainPlace[] = ['rva2', 'musepack'];
const GAIN_WORDS: GainPlace[] = ['lame', 'rgad'];

function disagree(a: GainField, b: GainField): boolean {
  if (a.value === null || b.value === null) return false;
  const either = (places: GainPlace[]): boolean => places.includes(a.place) || places.includes(b.place);
  if (!isPeak(a.slot)) return Math.abs(a.value - b.value) > (either(GAIN_WORDS) ? 0.0551 : 0.0101);
  if (!either(COARSE_PEAKS)) return Math.abs(a.value - b.value) > 1e-5;
  return Math.abs(Math.min(a.value, 2) - Math.min(b.value, 2)) > 5e-4;
}

function opusKeys(values: GainField[]): StoredGain['opus'] {
  const [r128, replayGain] = ['r128', 'vorbis'].map((place) => values.some((field) => field.place === place));
  if (r128) return replayGain ? 'both' : 'r128';
  return replayGain ? 'replaygain' : null;
}

function bakedDb(file: ByteSource, format: Format, fields: GainField[]): number {
  if (format === 'opus') {
    return unlessDamaged(
      () => OPUS_BAKER.bakedSteps(file) * OPUS_BAKER.stepDb,
      () => 0,
    );
  }
  // Other formats may have inherited mp3gain's records from an MP3 that they were made from.
  if (format !== 'mp3') return 0;
  const { left, right } = undoRecord(fields);
  return roundTo((-(left + right) / 2) * MP3_STEP_DB, 3);
}

/** A broken container has no fields. Each value is that of the first place that has one. */
export function readStoredGain(file: ByteSource, format: Format): { stored: StoredGain; fields: GainField[] } {
  const fields = unlessDamaged(
    () => editorFor(format).read(file),
    () => [],
  ).map(({ place, slot, key, text, value }) => ({ place, slot, key, text, value }));
  const values = fields.filter(({ slot }) => isValueSlot(slot));
  const first = (slot: GainField['slot']): GainField | undefined =>
    fields.find((field) => field.slot === slot && field.value !== null);
  const leaders = new Map(SLOTS.map((slot) => [slot as GainField['slot'], first(slot)]));
  const valueOf = (slot: ValueSlot): number | null => leaders.get(slot)?.value ?? null;
  const leadingPlaces = new Set([...leaders.values()].flatMap((field) => field?.place ?? []));

  const stored: StoredGain = {
    trackGain: valueOf('trackGain'),
    trackPeak: valueOf('trackPeak'),
    albumGain: valueOf('albumGain'),
    albumPeak: valueOf('albumPeak'),
    conflicting: values.some((field) => disagree(field, leaders.get(field.slot) ?? field)),
    untidy:
      fields.some(({ slot }) => slot === 'reference') ||
      values.some(({ value }) => value === null) ||
      new Set(values.map(identityOf)).size < values.length ||
      leadingPlaces.size > 1,
    opus: format === 'opus' ? opusKeys(values) : null,
    soundCheckDb: first('soundCheck')?.value ?? null,
    bakedDb: bakedDb(file, format, fields),
  };
  return { stored, fields };
}
