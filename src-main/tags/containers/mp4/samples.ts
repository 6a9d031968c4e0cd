import type { ByteSource } from '../../../base/byte-source.ts';
import { numberBE } from '../../bytes.ts';
import { damage } from '../../refusals.ts';
import { type Atom, descendants, topAtoms } from './atoms.ts';
import { offsetFields, readAtom, sampleTables } from './movie.ts';

export interface Sample {
  offset: number;
  length: number;
  /** The entry of the track's `stsd` atom that describes it, counted from 1. */
  description: number;
}

/** ISO 14496-12 §8.7.3. */
function sampleSizes({ type, body }: Atom): { count: number; sizeOf(index: number): number } {
  const count = body.readUInt32BE(8);
  const fixed = body.readUInt32BE(4);
  if (type === 'stsz') return { count, sizeOf: (index) => fixed || body.readUInt32BE(12 + 4 * index) };
  const bits = body.readUInt8(7);
  if (![4, 8, 16].includes(bits)) throw damage('its table of sample sizes is invalid');
  const nibble = (index: number): number => (body.readUInt8(12 + (index >> 1)) >> (index % 2 ? 0 : 4)) & 15;
  return { count, sizeOf: bits === 4 ? nibble : (index) => body.readUIntBE(12 + (index * bits) / 8, bits / 8) };
}

/** §8.7.4: each row of `stsc` holds from its own chunk up to that of the next row. */
function* listedSamples(track: Atom): Generator<Sample> {
  const tables = sampleTables(track);
  const table = (...types: string[]): Atom => {
    const [found, ...more] = tables.filter(({ type }) => types.includes(type));
    if (!found || more.length > 0) throw damage('a table of its samples is missing or comes twice');
    return found;
  };
  const { count, sizeOf } = sampleSizes(table('stsz', 'stz2'));
  const rows = table('stsc').body;
  const cell = (row: number, column: number): number => rows.readUInt32BE(8 + 12 * row + 4 * column);
  let [index, chunk, row] = [0, 0, 0];
  for (const field of offsetFields(table('stco', 'co64'))) {
    chunk++;
    while (row + 1 < rows.readUInt32BE(4) && cell(row + 1, 0) <= chunk) row++;
    let offset = numberBE(field);
    for (let left = cell(row, 1); left > 0 && index < count; left--) {
      const length = sizeOf(index++);
      yield { offset, length, description: cell(row, 2) };
      offset += length;
    }
  }
  if (index < count) throw damage('its tables of samples do not agree');
}

/** The flags of §8.8.7 and §8.8.8, each of which announces a field. */
const TFHD = { base: 1, description: 2, duration: 8, size: 0x10, baseIsMoof: 0x20000 };
const TRUN = { offset: 1, firstFlags: 4, duration: 0x100, size: 0x200, flags: 0x400, timeOffset: 0x800 };

/** The fields of a track fragment's header, with the track's defaults for those that it leaves out. */
interface FragmentHeader {
  trackId: number;
  base: number;
  description: number;
  size: number;
}

function fragmentHeader(traf: Atom, defaults: Atom[], moofStart: number, previousEnd: number): FragmentHeader {
  const body = descendants(traf, 'tfhd')[0]?.body;
  const trex = body && defaults.find((each) => each.body.readUInt32BE(4) === body.readUInt32BE(4))?.body;
  if (!body || !trex) throw damage('a fragment belongs to no track');
  const flags = body.readUInt32BE(0);
  let at = 8;
  const optional = (flag: number, width: number): number | undefined =>
    flags & flag ? numberBE(body.subarray(at, (at += width))) : undefined;
  const base = optional(TFHD.base, 8) ?? (flags & TFHD.baseIsMoof ? moofStart : previousEnd);
  const description = optional(TFHD.description, 4) ?? trex.readUInt32BE(8);
  optional(TFHD.duration, 4);
  const size = optional(TFHD.size, 4) ?? trex.readUInt32BE(16);
  return { trackId: body.readUInt32BE(4), base, description, size };
}

/** Yields the samples of a run if they are wanted, and returns where its data ends. */
function* runSamples(
  { body }: Atom,
  { base, description, size }: FragmentHeader,
  previousEnd: number,
  isWanted: boolean,
): Generator<Sample, number> {
  const flags = body.readUInt32BE(0);
  const count = body.readUInt32BE(4);
  const bytesOf = (...fields: number[]): number => 4 * fields.filter((flag) => flags & flag).length;
  const firstSizeAt = 8 + bytesOf(TRUN.offset, TRUN.firstFlags, TRUN.duration);
  const stride = bytesOf(TRUN.duration, TRUN.size, TRUN.flags, TRUN.timeOffset);
  let offset = flags & TRUN.offset ? base + body.readInt32BE(8) : previousEnd;
  if (!isWanted && !(flags & TRUN.size)) return offset + count * size;
  for (let i = 0; i < count; i++) {
    const length = flags & TRUN.size ? body.readUInt32BE(firstSizeAt + i * stride) : size;
    if (isWanted) yield { offset, length, description };
    offset += length;
  }
  return offset;
}

/** The runs of other tracks are followed too, since a run that states no offset starts where the one before ends. */
function* fragmentSamples(file: ByteSource, moov: Atom, track: Atom): Generator<Sample> {
  const tkhd = descendants(track, 'tkhd')[0]?.body;
  const trackId = tkhd?.readUInt32BE(tkhd[0] === 1 ? 20 : 12);
  const defaults = descendants(moov, 'mvex', 'trex');
  for (const top of topAtoms(file)) {
    if (top.type !== 'moof') continue;
    let end = top.start;
    for (const traf of descendants(readAtom(file, top), 'traf')) {
      const header = fragmentHeader(traf, defaults, top.start, end);
      end = header.base;
      for (const run of descendants(traf, 'trun'))
        end = yield* runSamples(run, header, end, header.trackId === trackId);
    }
  }
}

/** The samples of a track in the order of playing, as the tables state them. They may lie anywhere, and be empty. */
export function* samplesOf(file: ByteSource, moov: Atom, track: Atom): Generator<Sample> {
  yield* listedSamples(track);
  yield* fragmentSamples(file, moov, track);
}
