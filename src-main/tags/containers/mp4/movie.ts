import type { ByteSource } from '../../../base/byte-source.ts';
import { hasText, numberBE, uintBE } from '../../bytes.ts';
import { difference } from '../../edit/difference.ts';
import type { Splice } from '../../editor.ts';
import { checkMetadataSize, damage, readMetadata, refusal } from '../../refusals.ts';
import { lastAtMost } from '../../edit/splices.ts';
import { asAtom, type Atom, contentsOf, descendants, type TopAtom, topAtoms } from './atoms.ts';

export interface Movie {
  span: TopAtom;
  moov: Atom;
  /** The atom right behind `moov`. */
  next: TopAtom | undefined;
  /** Where the atoms end. */
  end: number;
  /** The place of a file offset within all the media data, which no tagger changes; null if it lies outside. */
  mediaPosition(offset: number): number | null;
}

export function readAtom(file: ByteSource, { type, start, end }: TopAtom): Atom {
  return asAtom(readMetadata(file, start, end, `${type} atom`));
}

export function soundTracks(moov: Atom): Atom[] {
  return descendants(moov, 'trak').filter((track) =>
    descendants(track, 'mdia', 'hdlr').some(({ body }) => hasText(body, 8, 'soun')),
  );
}

export function sampleTables(parent: Atom): Atom[] {
  const tables = descendants(parent, ...(parent.type === 'moov' ? ['trak'] : []), 'mdia', 'minf', 'stbl');
  return tables.flatMap((table) => contentsOf(table).atoms);
}

function* columnOf(body: Buffer, first: number, count: number, stride: number, width: number): Generator<Buffer> {
  if (first + count * stride > body.length + stride - width) throw damage('a table of offsets is cut short');
  for (let i = 0; i < count; i++) yield body.subarray(first + i * stride, first + i * stride + width);
}

/** Views of the fields of an atom that hold offsets from the start of the file (ISO 14496-12 §8.7.5, 8.8.7, 8.8.10). */
export function offsetFields({ type, body }: Atom): Iterable<Buffer> {
  if (type === 'stco' || type === 'co64') {
    const width = type === 'stco' ? 4 : 8;
    return columnOf(body, 8, body.readUInt32BE(4), width, width);
  }
  if (type === 'tfhd') return columnOf(body, 8, body.readUInt32BE(0) & 1, 8, 8);
  if (type !== 'tfra') return [];
  const width = body[0] === 1 ? 8 : 4;
  const widths = body.readUInt32BE(8);
  const stride = 2 * width + 3 + (widths & 3) + ((widths >> 2) & 3) + ((widths >> 4) & 3);
  return columnOf(body, 16 + width, body.readUInt32BE(12), stride, width);
}

export function openMovie(file: ByteSource): Movie {
  const [starts, ends, positions]: [number[], number[], number[]] = [[], [], []];
  let [span, next]: (TopAtom | undefined)[] = [];
  let [end, mediaBytes] = [0, 0];
  for (const atom of topAtoms(file)) {
    if (span) next ??= atom;
    if (atom.type === 'moov') span ??= atom;
    if (atom.type === 'mdat') {
      starts.push(atom.bodyStart);
      ends.push(atom.end);
      // Reckoned as metadata, so that a file of empty atoms cannot fill the memory.
      checkMetadataSize(64 * positions.push(mediaBytes));
      mediaBytes += atom.end - atom.bodyStart;
    }
    end = atom.end;
  }
  if (!span) throw damage('its moov atom is missing or cut short');

  const mediaPosition = (offset: number): number | null => {
    const i = lastAtMost(starts, offset);
    return i >= 0 && (offset <= ends[i]! || (ends[i]! >= file.size && offset >= file.size))
      ? positions[i]! + offset - starts[i]!
      : null;
  };
  const moov = readAtom(file, span);
  for (const table of sampleTables(moov)) {
    for (const field of offsetFields(table)) {
      if (mediaPosition(numberBE(field)) === null) throw damage('some of its samples lie outside its media data');
    }
  }
  return { span, moov, next, end, mediaPosition };
}

function shiftOffsets(atoms: Atom[], from: number, growth: number): void {
  for (const atom of atoms) {
    for (const field of offsetFields(atom)) {
      const offset = numberBE(field);
      if (offset < from) continue;
      if (offset + growth >= Math.min(256 ** field.length, Number.MAX_SAFE_INTEGER)) {
        throw refusal('The tags need more room, which would take the audio beyond the reach of its offsets.');
      }
      uintBE(offset + growth, field.length).copy(field);
    }
  }
}

/** Mends the offsets in the new `moov`, which has grown, and returns the splices that mend those of fragments. */
export function followGrowth(file: ByteSource, { span }: Movie, moov: Buffer): Splice[] {
  const growth = moov.length - (span.end - span.start);
  const tables = sampleTables(asAtom(moov));
  if (tables.some(({ type }) => type === 'saio')) throw refusal('The file is encrypted, and has no room for tags.');
  shiftOffsets(tables, span.end, growth);

  const splices: Splice[] = [];
  for (const top of topAtoms(file)) {
    if (top.type === 'meta' && descendants(readAtom(file, top), 'iloc').length > 0) {
      throw refusal('The file holds items at fixed positions, and has no room for tags.');
    }
    if (top.type !== 'moof' && top.type !== 'mfra') continue;
    const stored = readAtom(file, top).bytes;
    const atom = asAtom(Buffer.from(stored));
    shiftOffsets(descendants(atom, 'tfra'), span.end, growth);
    // A fragment's samples move with it, even where they are counted from a base of zero.
    if (top.start >= span.end) shiftOffsets(descendants(atom, 'traf', 'tfhd'), 0, growth);
    for (const splice of difference(top.start, stored, atom.bytes)) splices.push(splice);
  }
  return splices;
}
