import { NO_GAIN_TAGS } from '../../../src-shared/gain-tags.ts';
import { NO_BYTES } from '../bytes.ts';
import type { SpelledField } from '../editor.ts';
import { identityOf } from './field-changes.ts';
import { type Entry, type ListEdit, savedEntries, type TagList, type Update, type WantedText } from './tag-list.ts';
import { isSpared, wantedTexts } from './wanted-texts.ts';

/** An entry of this size, usually a cover, is left where it is if possible, since moving it means copying the file. */
export const BULKY_BYTES = 2048;
/** Left behind a tag that had to grow, so that the next change fits. */
export const PADDING_BYTES = 1024;

export interface Revision {
  /** The new bytes of each old entry; empty for one that is removed. */
  replaced: Buffer[];
  /** These go last, next to the padding, so that nothing has to move. */
  added: Buffer[];
}

/** A gain that is not negative is as right with a plus sign as without. */
function spellingsOf({ text }: WantedText): string[] {
  return /^\d.* dB$/.test(text) ? [text, `+${text}`] : [text];
}

/** Picks a spelling for each entry so that the entries keep their total length. If none do, each gets its first. */
function fillExactly(entries: Entry[], choices: Buffer[][]): Buffer[] {
  const picked = choices.map((options) => options[0]!);
  const open = choices.flatMap((options, i) => (options.length > 1 ? [i] : []));
  const excess = picked.reduce((sum, bytes, i) => sum + bytes.length - entries[i]!.bytes.length, 0);
  let ways = new Map<number, Buffer[]>([[excess, []]]);
  for (const i of open) {
    const next = new Map<number, Buffer[]>();
    for (const [sum, way] of ways) {
      for (const option of choices[i]!) {
        const nextSum = sum + option.length - picked[i]!.length;
        if (!next.has(nextSum)) next.set(nextSum, [...way, option]);
      }
    }
    ways = next;
  }
  ways.get(0)?.forEach((bytes, n) => (picked[open[n]!] = bytes));
  return picked;
}

/** Keeps the length of each run of entries that precedes a bulky entry, so that the bulky entry need not move. */
function chooseSpellings(entries: Entry[], choices: Buffer[][]): Buffer[] {
  const runs: Buffer[][] = [];
  let start = 0;
  entries.forEach((entry, i) => {
    if (entry.bytes.length < BULKY_BYTES) return;
    runs.push(fillExactly(entries.slice(start, i + 1), choices.slice(start, i + 1)));
    start = i + 1;
  });
  return [...runs.flat(), ...choices.slice(start).map((options) => options[0]!)];
}

function updated(list: TagList, update: Update): Revision {
  const missing = new Map(wantedTexts(list, update).map((wanted) => [identityOf(wanted), wanted]));
  const aligned = new Set<string>();
  const binaryUpdate = list.role === 'spare' ? { ...update, tags: NO_GAIN_TAGS } : update;

  const choices = list.entries.map((entry) => {
    const [field, ...more] = entry.fields;
    if (!field || isSpared(list, field, update)) return [entry.bytes];
    const identity = identityOf(field);
    const binary = list.align?.(entry, binaryUpdate);
    if (binary) {
      const isShell = list.shells?.nameOf(entry.bytes) !== undefined;
      const isRepeat = !isShell && entry.fields.some((each) => aligned.has(identityOf(each)));
      if (!isRepeat) for (const each of entry.fields) aligned.add(identityOf(each));
      return [isRepeat ? NO_BYTES : binary];
    }
    const wanted = missing.get(identity);
    if (!wanted) return [NO_BYTES];
    missing.delete(identity);
    const texts = spellingsOf(wanted);
    const isRight = more.length === 0 && field.key === wanted.key && texts.includes(field.text);
    return [...(isRight ? [entry.bytes] : []), ...texts.flatMap((text) => list.spell({ ...wanted, text }, entry))];
  });
  return {
    replaced: chooseSpellings(list.entries, choices),
    added: [...missing.values()].map((wanted) => list.spell(wanted)[0]!),
  };
}

function restored(list: TagList, fields: SpelledField[]): Revision {
  const saved = savedEntries(list.id, fields)
    .map(({ bytes, form }) => (list.adopt && form !== list.form ? list.adopt(bytes, form) : bytes))
    .filter((bytes) => bytes.length > 0);
  const shellOf = (bytes: Buffer): string | undefined => list.shells?.nameOf(bytes);
  const savedShells = new Map(saved.map((bytes) => [shellOf(bytes), bytes]));
  const plain = saved.filter((bytes) => shellOf(bytes) === undefined);
  let used = 0;
  const replaced = list.entries.map(({ bytes, fields }) => {
    const shell = shellOf(bytes);
    if (shell !== undefined)
      return savedShells.has(shell) ? list.shells!.refill(bytes, savedShells.get(shell)!) : bytes;
    return fields.length > 0 ? (plain[used++] ?? NO_BYTES) : bytes;
  });
  return { replaced, added: plain.slice(used) };
}

/** Null if the tag is already as wanted. */
export function revisionOf(list: TagList, edit: ListEdit): Revision | null {
  const revision = edit.kind === 'update' ? updated(list, edit) : restored(list, edit.fields);
  const isSame = (bytes: Buffer, i: number): boolean => bytes.equals(list.entries[i]!.bytes);
  return revision.added.length === 0 && revision.replaced.every(isSame) ? null : revision;
}

/** The entries of the revised tag, or null if it is already as wanted. */
export function revisedEntries(list: TagList, edit: ListEdit): Buffer[] | null {
  const revision = revisionOf(list, edit);
  return revision && [...revision.replaced.filter((bytes) => bytes.length > 0), ...revision.added];
}
