import { FORMATS } from '../../../src-shared/formats.ts';
import type { GainField } from '../../../src-shared/gain-tags.ts';
import type { ByteSource } from '../../base/byte-source.ts';
import { outerTags } from '../../tags/containers/outer-tags.ts';
import type { Change } from '../record.ts';
import { addGain, type View } from './view.ts';

/** `blind`: the reader cannot see the fields that were written, which is no fault of the file's. */
export type Verdict = 'agrees' | 'blind' | { complaint: string };

/** music-metadata's names for the frames that repeat an ID3v1 tag. */
const FROM_V1 = /^ID3v2\.\d:(TIT2|TPE1|TALB|TYER|TDRC|COMM|TRCK|TCON|TT2|TP1|TAL|TYE|COM|TRK|TCO):?\t/;

function gainOf(fields: GainField[]): View['gain'] {
  const gain: View['gain'] = new Map();
  for (const { key, text } of fields) addGain(gain, key, text);
  return gain;
}

/** A reader confirms that a value was removed only if it saw that value before the write. */
export function judgeRemovals(before: View | null, after: View, { fieldsBefore, fieldsAfter }: Change): Verdict {
  const wanted = gainOf(fieldsAfter);
  const removed = [...gainOf(fieldsBefore)].filter(([key]) => !wanted.has(key));
  if (removed.some(([key, values]) => after.gain.get(key)?.some((value) => values.includes(value)))) {
    return { complaint: 'still finds a gain value that was removed' };
  }
  return removed.every(([key]) => before?.gain.has(key)) ? 'agrees' : 'blind';
}

export function judgeGain(seen: View, { fieldsAfter }: Change): Verdict {
  let verdict: Verdict = 'agrees';
  for (const [key, values] of gainOf(fieldsAfter)) {
    const found = seen.gain.get(key);
    if (!found) verdict = 'blind';
    else if (!found.some((value) => values.includes(value)))
      return { complaint: 'finds another gain than was written' };
  }
  return verdict;
}

function without(lines: string[], others: string[]): string[] {
  const counts = new Map<string, number>();
  for (const line of others) counts.set(line, (counts.get(line) ?? 0) + 1);
  return lines.filter((line) => counts.set(line, (counts.get(line) ?? 0) - 1).get(line)! < 0);
}

/**
 * TagLib and ffmpeg show only the first kind of tag that holds anything. So in a file that may have several kinds,
 * they show other tags than before when the tag for gain gets its first field or loses its last.
 */
export function mayChangeFirstTag({ format, fieldsBefore, fieldsAfter }: Change, file: ByteSource): boolean {
  const isId3 = FORMATS[format].gainTag === 'id3v2';
  const hasOwn = (fields: GainField[]): boolean => fields.some(({ place }) => (place === 'id3v2') === isId3);
  if (hasOwn(fieldsBefore) === hasOwn(fieldsAfter)) return false;
  return isId3 || outerTags(file).leading.length > 0 || outerTags(file).trailing.some(({ kind }) => kind === 'id3v1');
}

export function judgeOthers(before: View, after: View): Verdict {
  if (before.kind !== after.kind) return 'blind';
  const hadV1 = before.others.some((line) => line.startsWith('ID3v1:'));
  const added = without(after.others, before.others).filter((line) => !(hadV1 && FROM_V1.test(line)));
  const [line] = [...without(before.others, after.others), ...added];
  return line === undefined ? 'agrees' : { complaint: `finds a change to another tag (${line.split('\t')[0]})` };
}
