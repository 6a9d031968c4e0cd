import type { GainField } from '../../../../src-shared/gain-tags.ts';
import type { ByteSource } from '../../../base/byte-source.ts';
import { type Container, fieldsOf } from '../../edit/holder.ts';
import type { Baker } from '../../editor.ts';
import { OGG_BAKE_KEY } from '../../gain-text.ts';
import { refusingOverruns } from '../../refusals.ts';
import { OGG } from './container.ts';

/** The level that a file's header sets, in the steps of its baker. */
type HeaderLevel = (file: ByteSource) => number;

/**
 * The record holds the header's level before the first bake and after the last. It counts only while the header still
 * has the second value, since a converter copies the comment into a new file that has a header of its own.
 */
function recordedSteps(fields: GainField[], level: () => number): number {
  const record = fields.find(({ key, part }) => key.toUpperCase() === OGG_BAKE_KEY && part === undefined);
  const match = /^(-?\d{1,5}),(-?\d{1,5})$/.exec(record?.text ?? '');
  return match && Number(match[2]) === level() ? Number(match[2]) - Number(match[1]) : 0;
}

function commentFields(file: ByteSource): GainField[] {
  return refusingOverruns(() => fieldsOf(OGG.holders(file)));
}

/** Ogg with a comment that records bakes. */
export function oggWithRecord(headerLevel: HeaderLevel): Container {
  return {
    ...OGG,
    records(file, { steps, heldSteps }) {
      if (steps === 0 && heldSteps === undefined) return undefined;
      const level = headerLevel(file);
      const total = steps + (heldSteps ?? recordedSteps(commentFields(file), () => level - steps));
      return { home: 'vorbis', texts: { [OGG_BAKE_KEY]: total === 0 ? null : `${level - total},${level}` } };
    },
  };
}

export function recordReaders(headerLevel: HeaderLevel): Pick<Baker, 'bakedSteps' | 'recordedSteps'> {
  return {
    bakedSteps: (file) => recordedSteps(commentFields(file), () => headerLevel(file)),
    recordedSteps: (file, fields) => recordedSteps(fields, () => headerLevel(file)),
  };
}
