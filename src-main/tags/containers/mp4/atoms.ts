import type { ByteSource } from '../../../base/byte-source.ts';
import { hasText, latin1, NO_BYTES, type Span, totalLength, uintBE } from '../../bytes.ts';
import { endBeforeTags } from '../outer-tags.ts';
import { checkItemCount, damage } from '../../refusals.ts';

export const HEADER_BYTES = 8;
const LARGE_HEADER_BYTES = 16;

/** An atom in memory. `bytes` and `body` are views, so writing to them patches the buffer that was parsed. */
export interface Atom {
  type: string;
  bytes: Buffer;
  body: Buffer;
}

/** The span is that of the whole atom, which may claim to reach beyond the end of the file. */
export interface TopAtom extends Span {
  type: string;
  bodyStart: number;
}

/** ISO 14496-12 §4.2: a size of 1 announces a 64-bit size, and 0 means all that is left. */
function headerOf(bytes: Buffer, left: number): { type: string; size: number; headerBytes: number } | null {
  if (bytes.length < HEADER_BYTES) return null;
  const short = bytes.readUInt32BE(0);
  const headerBytes = short === 1 ? LARGE_HEADER_BYTES : HEADER_BYTES;
  if (bytes.length < headerBytes) return null;
  const size = short === 1 ? Number(bytes.readBigUInt64BE(8)) : short || left;
  return size < headerBytes ? null : { type: bytes.toString('latin1', 4, 8), size, headerBytes };
}

/** Ends where the bytes stop making sense as atoms. Only media data may be cut short. */
export function* topAtoms(file: ByteSource): Generator<TopAtom> {
  for (let start = 0; start < file.size;) {
    const head = file.read(start, LARGE_HEADER_BYTES);
    const header = headerOf(head, file.size - start);
    if (!header || !/^[ -~]{4}$/.test(header.type) || (start + header.size > file.size && header.type !== 'mdat')) {
      return;
    }
    const end = head.readUInt32BE(0) === 0 ? endBeforeTags(file, start + HEADER_BYTES) : start + header.size;
    yield { type: header.type, start, bodyStart: start + header.headerBytes, end };
    start = end;
  }
}

/** The size of the tags in a `moov` atom, found from the headers of its children alone. */
export function tagBytesIn(file: ByteSource, { bodyStart, end }: TopAtom): number {
  let total = 0;
  for (let start = bodyStart, count = 0; start < end; checkItemCount(++count)) {
    const header = headerOf(file.read(start, LARGE_HEADER_BYTES), 0);
    if (!header || start + header.size > end) break;
    if (header.type === 'udta' || header.type === 'meta') total += header.size;
    start += header.size;
  }
  return total;
}

export function isFree({ type }: { type: string }): boolean {
  return type === 'free' || type === 'skip';
}

/** An atom's body is `lead`, the atoms and `tail`. */
export interface Contents {
  lead: Buffer;
  atoms: Atom[];
  /** QuickTime ends some lists with four zeros. */
  tail: Buffer;
}

function parseAtoms(bytes: Buffer, isTop = false): Omit<Contents, 'lead'> {
  const atoms: Atom[] = [];
  let rest = bytes;
  while (rest.length >= HEADER_BYTES && rest.readBigUInt64BE(0) !== 0n) {
    // Only a top atom may run to the end: here it would swallow whatever is added behind it.
    const header = headerOf(rest, isTop ? rest.length : 0);
    if (!header || header.size > rest.length) throw damage('an MP4 atom has a wrong size');
    const whole = rest.subarray(0, header.size);
    checkItemCount(atoms.push({ type: header.type, bytes: whole, body: whole.subarray(header.headerBytes) }));
    rest = rest.subarray(header.size);
  }
  return { atoms, tail: rest };
}

/** `meta` has a version before its children in MP4, but not in QuickTime. */
export function contentsOf({ type, body }: Atom): Contents {
  const lead = type === 'meta' && !hasText(body, 4, 'hdlr') ? body.subarray(0, 4) : NO_BYTES;
  return { lead, ...parseAtoms(body.subarray(lead.length)) };
}

/** All the atoms at the end of a path of types. */
export function descendants(atom: Atom, ...path: string[]): Atom[] {
  return path.reduce(
    (level, type) => level.flatMap((each) => contentsOf(each).atoms.filter((child) => child.type === type)),
    [atom],
  );
}

export function asAtom(bytes: Buffer): Atom {
  const [atom] = parseAtoms(bytes, true).atoms;
  if (!atom) throw damage('an MP4 atom has a wrong size');
  return atom;
}

export function buildAtom(type: string, ...parts: Buffer[]): Buffer {
  return Buffer.concat([uintBE(HEADER_BYTES + totalLength(parts), 4), latin1(type), ...parts]);
}

/** The atom with other children, in the form of header that it had. */
export function rebuildAtom(atom: Atom, children: Buffer[]): Buffer {
  const { lead, tail } = contentsOf(atom);
  const body = Buffer.concat([lead, ...children, tail]);
  if (atom.bytes.length - atom.body.length === HEADER_BYTES) return buildAtom(atom.type, body);
  return Buffer.concat([atom.bytes.subarray(0, HEADER_BYTES), uintBE(LARGE_HEADER_BYTES + body.length, 8), body]);
}
