import { roundTo } from '../../src-shared/decibels.ts';
import type { Format } from '../../src-shared/formats.ts';
import type { GainField, GainPlace, StoredGain } from '../../src-shared/gain-tags.ts';
import type { ByteSource } from '../base/byte-source.ts';
import { editorFor } from './registry.ts';
import { identityOf } from './edit/field-changes.ts';
import { listIdOf } from './edit/tag-list.ts';
import type { SpelledField } from './editor.ts';
import { isPeak, isStray, isValueSlot, type ValueSlot } from './gain-text.ts';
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
  const [r128, replayGain] = ['r128', 'vorbis'].map((place) =>
    values.some((field) => field.place === place && !field.part),
  );
  if (r128) return replayGain ? 'both' : 'r128';
  return replayGain ? 'replaygain' : null;
}

/** A format that cannot be baked may still have inherited records from the file that it was converted from. */
function bakedDb(file: ByteSource, format: Format, fields: GainField[]): number {
  const { baker } = editorFor(format);
  if (!baker) return 0;
  const db =
    baker.stepDb *
    unlessDamaged(
      () => baker.recordedSteps(file, fields),
      () => 0,
    );
  // A step of Opus or Vorbis is an exact binary fraction, and one of MP3 or AAC is an irrational number.
  return Number.isInteger(1 / baker.stepDb) ? db : roundTo(db, 3);
}

/** A tag around the container keeps a copy of its own, beside that of a tag of the same kind inside. */
function hasDuplicates(fields: SpelledField[]): boolean {
  const values = fields.filter(({ slot }) => isValueSlot(slot));
  const identities = values.map((field) => `${identityOf(field)}:${listIdOf(field).startsWith('outer')}`);
  return new Set(identities).size < values.length;
}

/** Whether the values that players read first fail to come from one tag of the whole file. */
function isScattered(leaders: GainField[]): boolean {
  // R128 keys have no peaks, so a peak that another tag supplies beside them is in order.
  const hasR128 = leaders.some(({ place }) => place === 'r128');
  const counted = leaders.filter(({ slot, place, part }) => !hasR128 || !isPeak(slot) || (place === 'vorbis' && !part));
  return counted.some(({ part }) => part) || new Set(counted.map(({ place }) => place)).size > 1;
}

interface GainReading {
  stored: StoredGain;
  fields: GainField[];
}

/** A broken container has no fields. */
export function readStoredGain(file: ByteSource, format: Format): GainReading {
  const spelled = unlessDamaged(
    () => editorFor(format).read(file),
    () => [],
  );
  return storedGainOf(file, format, spelled);
}

/** The same from fields that are read already. Each value is that of the first place that has one. */
export function storedGainOf(file: ByteSource, format: Format, spelled: SpelledField[]): GainReading {
  const fields = spelled.map(({ place, slot, key, text, value, part }) => ({
    place,
    slot,
    key,
    text,
    value,
    ...(part && { part }),
  }));
  const values = fields.filter(({ slot }) => isValueSlot(slot));
  const first = (slot: GainField['slot']): GainField | undefined =>
    fields.find((field) => field.slot === slot && field.value !== null);
  const leaders = new Map(SLOTS.map((slot) => [slot as GainField['slot'], first(slot)]));
  const valueOf = (slot: ValueSlot): number | null => leaders.get(slot)?.value ?? null;

  const stored: StoredGain = {
    trackGain: valueOf('trackGain'),
    trackPeak: valueOf('trackPeak'),
    albumGain: valueOf('albumGain'),
    albumPeak: valueOf('albumPeak'),
    conflicting: values.some((field) => disagree(field, leaders.get(field.slot) ?? field)),
    untidy:
      fields.some(({ slot }) => slot === 'reference' || slot === 'chapter') ||
      values.some((field) => field.value === null || isStray(field)) ||
      hasDuplicates(spelled) ||
      isScattered([...leaders.values()].filter((field) => field !== undefined)),
    opus: format === 'opus' ? opusKeys(values) : null,
    soundCheckDb: first('soundCheck')?.value ?? null,
    bakedDb: bakedDb(file, format, fields),
  };
  return { stored, fields };
}
