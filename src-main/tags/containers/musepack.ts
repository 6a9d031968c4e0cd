import { clamp, fromDb, toDb } from '../../../src-shared/decibels.ts';
import type { GainField, GainTags } from '../../../src-shared/gain-tags.ts';
import type { ByteSource } from '../../base/byte-source.ts';
import { APE_STREAM } from './bare-streams.ts';
import { hasText, type Span, without } from '../bytes.ts';
import { difference } from '../edit/difference.ts';
import { binaryField, isPeak, type ValueSlot } from '../gain-text.ts';
import type { Container, Holder } from '../edit/holder.ts';
import { outerTags } from './outer-tags.ts';
import { savedEntries } from '../edit/tag-list.ts';

const GAIN_BYTES = 8;
const FULL_SCALE = 32768;
/** SV8 stores a loudness, from which players get the gain by this reference. */
const SV8_REFERENCE_DB = 64.82;
/** The `RG` packet is among the few that precede the audio. */
const MAX_HEADER_PACKETS = 16;

/** Four 16-bit numbers, of which zero means unset. */
interface GainBlock extends Span {
  slots: ValueSlot[];
  read(bytes: Buffer, offset: number, slot: ValueSlot): number;
  write(bytes: Buffer, offset: number, slot: ValueSlot, value: number): void;
}

const SV7: Omit<GainBlock, keyof Span> = {
  slots: ['trackPeak', 'trackGain', 'albumPeak', 'albumGain'],
  read: (bytes, offset, slot) =>
    isPeak(slot) ? bytes.readUInt16LE(offset) / FULL_SCALE : bytes.readInt16LE(offset) / 100,
  write(bytes, offset, slot, value) {
    if (isPeak(slot)) bytes.writeUInt16LE(clamp(Math.round(value * FULL_SCALE), 0, 0xffff), offset);
    else bytes.writeInt16LE(clamp(Math.round(value * 100), -32768, 32767), offset);
  },
};

const SV8: Omit<GainBlock, keyof Span> = {
  slots: ['trackGain', 'trackPeak', 'albumGain', 'albumPeak'],
  read(bytes, offset, slot) {
    const db = bytes.readUInt16BE(offset) / 256;
    return isPeak(slot) ? fromDb(db) / FULL_SCALE : SV8_REFERENCE_DB - db;
  },
  write(bytes, offset, slot, value) {
    const db = isPeak(slot) ? toDb(value * FULL_SCALE) : SV8_REFERENCE_DB - value;
    bytes.writeUInt16BE(clamp(Math.round(db * 256), 0, 0xffff), offset);
  },
};

function gainBlock(file: ByteSource, stream: Span): GainBlock | null {
  const at = (start: number, layout: typeof SV7): GainBlock | null =>
    start + GAIN_BYTES <= stream.end ? { ...layout, start, end: start + GAIN_BYTES } : null;
  if (hasText(file.read(stream.start, 3), 0, 'MP+')) return at(stream.start + 12, SV7);

  // A packet is two letters, then its whole size in groups of seven bits.
  for (let offset = stream.start + 4, count = 0; count < MAX_HEADER_PACKETS && offset < stream.end; count++) {
    const head = file.read(offset, 12);
    const bodyStart = 3 + head.subarray(2).findIndex((byte) => byte < 128);
    const size = head.subarray(2, bodyStart).reduce((value, byte) => value * 128 + (byte & 127), 0);
    if (size < bodyStart || hasText(head, 0, 'AP')) break;
    if (hasText(head, 0, 'RG') && head[bodyStart] === 1 && size > bodyStart + GAIN_BYTES) {
      return at(offset + bodyStart + 1, SV8);
    }
    offset += size;
  }
  return null;
}

function headerHolder(file: ByteSource, block: GainBlock): Holder {
  const stored = file.read(block.start, GAIN_BYTES);
  const fields = block.slots.flatMap((slot, i): GainField[] => {
    if (stored.readUInt16BE(2 * i) === 0) return [];
    const key = slot.replace(/[GP]/, (letter) => ` ${letter.toLowerCase()}`);
    return [binaryField('musepack', slot, key, block.read(stored, 2 * i, slot))];
  });
  const encoded = (tags: GainTags): Buffer => {
    const bytes = Buffer.alloc(GAIN_BYTES);
    block.slots.forEach((slot, i) => tags[slot] !== null && block.write(bytes, 2 * i, slot, tags[slot]));
    return bytes;
  };
  return {
    lists: [{ id: 'musepack', entries: [{ bytes: stored, fields }] }],
    plan(edit) {
      const wanted = edit.kind === 'update' ? encoded(edit.tags) : savedEntries('musepack', edit.fields)[0]?.bytes;
      return difference(block.start, stored, wanted ?? Buffer.alloc(GAIN_BYTES));
    },
  };
}

/** Musepack's own players read the header alone, so it always gets the gain, beside the more exact APE tag. */
export const MUSEPACK: Container = {
  audio(file) {
    const outer = outerTags(file);
    const block = gainBlock(file, outer);
    return without(outer, block ? [block] : []);
  },
  holders(file) {
    const block = gainBlock(file, outerTags(file));
    return [...APE_STREAM.holders(file), ...(block ? [headerHolder(file, block)] : [])];
  },
};
