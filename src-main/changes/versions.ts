import { FORMATS } from '../../src-shared/formats.ts';
import type { GainField } from '../../src-shared/gain-tags.ts';
import { chunksOf, type ByteSource } from '../base/byte-source.ts';
import { digest, overwrittenDigest } from '../base/digest.ts';
import { unlessDamaged } from '../tags/refusals.ts';
import { wasSeenByFormat2 } from '../tags/released-fields.ts';
import { fits, growthOf, patched, reversed } from './patches.ts';
import type { Change } from './record.ts';
import { shifted } from './shifted.ts';

// Which version of a file this is: the one before a change, the one after it, or one that someone else has edited.

export function digestOf(file: ByteSource): string {
  return digest(chunksOf(file, 0, file.size));
}

export function withChange(file: ByteSource, { format, steps, patches }: Change): ByteSource {
  return patched(shifted(file, format, steps), patches);
}

/** A shift and the patches mostly touch different bytes. In Ogg, one page with one checksum can hold both. */
export function isOrderStrict({ format, steps }: Change): boolean {
  return steps !== 0 && FORMATS[format].framing === 'ogg';
}

export function withoutChange(file: ByteSource, change: Change): ByteSource {
  const { format, steps, patches } = change;
  // Shifting first is faster, since a shift reads every frame, and a patched file is slow to read in small pieces.
  if (!isOrderStrict(change)) return patched(shifted(file, format, -steps), reversed(patches));
  return shifted(patched(file, reversed(patches)), format, -steps);
}

export function isExactlyBefore(file: ByteSource, change: Change): boolean {
  return file.size === change.size && digestOf(file) === change.digest;
}

export function movesNothing({ steps, patches }: Pick<Change, 'steps' | 'patches'>): boolean {
  return steps === 0 && patches.every(({ before, after }) => before.length === after.length);
}

/** The digest that the change gives the file, if that can be told without reading it. */
export function digestAfter(change: Change): string | undefined {
  if (!movesNothing(change)) return change.digestAfter;
  return change.patches.reduce((earlier, patch) => overwrittenDigest(earlier, change.size, patch), change.digest);
}

export function holdsPatches(file: ByteSource, { size, patches }: Change): boolean {
  return file.size === size + growthOf(patches) && fits(file, reversed(patches));
}

/** Whether the file is just as the change left it. The proof is a rehearsal of the undo, which must give the original. */
export function isExactlyAfter(file: ByteSource, change: Change): boolean {
  const rehearse = (): boolean => isExactlyBefore(withoutChange(file, change), change);
  return holdsPatches(file, change) && unlessDamaged(rehearse, () => false);
}

/** Whether each byte is that of one version or the other, as an interrupted write leaves them. */
export function isBlend(bytes: Buffer, before: Buffer, after: Buffer): boolean {
  if (bytes.equals(before) || bytes.equals(after)) return true;
  return bytes.every((byte, i) => byte === before[i] || byte === after[i] || i >= before.length);
}

/** Other taggers change the spelling, encoding and order of fields, which is no change of gain. */
function meaningOf({ place, slot, value, text }: GainField): string {
  return `${place}:${slot}:${value ?? text.trim()}`;
}

/**
 * Other taggers may drop a kind of tag that they do not know, so it is enough that each value is left somewhere. The
 * records of a bake may be gone altogether: many taggers strip the APE tag, and the fingerprint tells what is baked.
 */
function saysTheSame(found: GainField[], known: GainField[]): boolean {
  const meanings = new Set(known.map(meaningOf));
  return (
    found.every((field) => meanings.has(meaningOf(field))) &&
    known.every(({ slot }) => slot === 'bake' || found.some((field) => field.slot === slot))
  );
}

/**
 * Tells the gain fields that a change answers for from those that count among the other tags. Sound Check belongs to
 * Apple's players, unless the change itself set it. A record of library format 2 lacks the kinds of field found since.
 */
export function isConcernOf({ format, fieldsBefore, fieldsAfter, origin }: Change): (field: GainField) => boolean {
  const soundCheck = (fields: GainField[]): string =>
    String(fields.filter(({ slot }) => slot === 'soundCheck').map(({ text }) => text));
  const setSoundCheck = soundCheck(fieldsBefore) !== soundCheck(fieldsAfter);
  const isFormat2 = origin === undefined;
  return (field) => (setSoundCheck || field.slot !== 'soundCheck') && (!isFormat2 || wasSeenByFormat2(field, format));
}

export function hasGainOf(fields: GainField[], change: Change, side: 'fieldsBefore' | 'fieldsAfter'): boolean {
  const concerns = isConcernOf(change);
  return saysTheSame(fields.filter(concerns), change[side].filter(concerns));
}
