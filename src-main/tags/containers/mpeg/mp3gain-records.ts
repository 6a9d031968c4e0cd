import { clamp } from '../../../../src-shared/decibels.ts';
import type { GainField } from '../../../../src-shared/gain-tags.ts';
import type { StepRange } from '../../editor.ts';
import type { Update } from '../../edit/tag-list.ts';

/** One step of `global_gain` scales the samples by the fourth root of two. */
export const MP3_STEP_DB = 5 * Math.log10(2);

function record(fields: GainField[], key: string): GainField | undefined {
  // mp3gain itself prefers the APE tag.
  const found = fields.filter((field) => field.key.toUpperCase() === key);
  return found.find((field) => field.place === 'apev2') ?? found[0];
}

/** The steps to add to each channel to get the original audio, and whether mp3gain let values wrap around. */
export interface UndoRecord {
  left: number;
  right: number;
  wrap: string;
}

export function undoRecord(fields: GainField[]): UndoRecord {
  const match = /^([+-]?\d{1,3}),([+-]?\d{1,3}),([NW])/i.exec(record(fields, 'MP3GAIN_UNDO')?.text ?? '');
  return { left: Number(match?.[1] ?? 0), right: Number(match?.[2] ?? 0), wrap: match?.[3] ?? 'N' };
}

function digits(value: number): string {
  return String(Math.abs(value)).padStart(3, '0');
}

export function undoText({ left, right, wrap }: UndoRecord): string {
  const signed = (value: number): string => (value < 0 ? '-' : '+') + digits(value);
  return `${signed(left)},${signed(right)},${wrap}`;
}

function shiftedAlbumRange(fields: GainField[], steps: number): StepRange | undefined {
  const match = /^(\d{1,3}),(\d{1,3})/.exec(record(fields, 'MP3GAIN_ALBUM_MINMAX')?.text ?? '');
  const shifted = (text = ''): number => Number(text) && clamp(Number(text) + steps, 0, 255);
  return match ? { min: shifted(match[1]), max: shifted(match[2]) } : undefined;
}

/** The records after the audio was shifted by `steps` to the given ranges. mp3gain needs their exact widths. */
export function recordsAfter(
  fields: GainField[],
  steps: number,
  range: StepRange,
  albumRange?: StepRange,
): Update['records'] {
  const { left, right, wrap } = undoRecord(fields);
  const rangeText = ({ min, max }: StepRange): string => `${digits(min)},${digits(max)}`;
  const album = albumRange ?? shiftedAlbumRange(fields, steps);
  return {
    home: record(fields, 'MP3GAIN_UNDO')?.place ?? 'apev2',
    texts: {
      MP3GAIN_MINMAX: rangeText(range),
      ...(album && { MP3GAIN_ALBUM_MINMAX: rangeText(album) }),
      MP3GAIN_UNDO: undoText({ left: left - steps, right: right - steps, wrap }),
    },
  };
}
