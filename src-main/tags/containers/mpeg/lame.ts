import { clamp } from '../../../../src-shared/decibels.ts';
import type { ByteSource } from '../../../base/byte-source.ts';
import { hasText, type Span, textAt, uintBE } from '../../bytes.ts';
import { lameCrc } from '../../checksums.ts';
import { difference } from '../../edit/difference.ts';
import { binaryField } from '../../gain-text.ts';
import { alignWords, wordFields } from '../../gain-word.ts';
import type { Holder } from '../../edit/holder.ts';
import { savedEntries, type Update } from '../../edit/tag-list.ts';
import { type Frame, sideInfoBytes } from './frames.ts';

/** Frame count, byte count, seek table and quality: each is there only if its flag is set. */
const XING_FIELD_BYTES = [4, 4, 100, 4];
const GAIN_OFFSET = 11;
/** The peak, then the two gain words. */
const GAIN_BYTES = 8;
const CRC_OFFSET = 34;
const FULL_SCALE = 2 ** 23;
/** LAME has written the block since 3.90. Any other name counts if the checksum bears it out. */
const WRITERS = /^(LAME ?(3\.(9|\d{3})|[4-9])|L3\.9|Lav[fc])/;

export interface LameBlock {
  frameStart: number;
  gain: Span;
  crc: Span;
}

/** An encoder's information frame, which holds no audio. */
export function isInfoFrame(file: ByteSource, frame: Frame): boolean {
  return frame.layer === 3 && ['Xing', 'Info'].includes(textAt(file, frame.offset + 4 + sideInfoBytes(frame), 4));
}

export function lameBlock(file: ByteSource, frame: Frame | null, end: number): LameBlock | null {
  if (!frame || !isInfoFrame(file, frame)) return null;
  const bytes = file.read(frame.offset, Math.min(frame.length, end - frame.offset));
  const xing = 4 + sideInfoBytes(frame);
  const flags = bytes[xing + 7] ?? 0;
  const start = XING_FIELD_BYTES.reduce((offset, size, bit) => offset + (flags & (1 << bit) ? size : 0), xing + 8);
  const crcAt = start + CRC_OFFSET;
  if (crcAt + 2 > bytes.length || hasText(bytes, start, '\0')) return null;
  const isKnown = WRITERS.test(bytes.toString('latin1', start, start + 9));
  if (!isKnown && lameCrc(bytes.subarray(0, crcAt)) !== bytes.readUInt16BE(crcAt)) return null;
  const span = (offset: number, length: number): Span => ({
    start: frame.offset + offset,
    end: frame.offset + offset + length,
  });
  return { frameStart: frame.offset, gain: span(start + GAIN_OFFSET, GAIN_BYTES), crc: span(crcAt, 2) };
}

function aligned(old: Buffer, update: Update): Buffer {
  const gain = Buffer.from(old);
  const peak = clamp(Math.round((update.tags.trackPeak ?? 0) * FULL_SCALE), 0, 0xffffffff);
  if (gain.readUInt32BE(0) !== 0) gain.writeUInt32BE(peak, 0);
  alignWords(gain, 4, update);
  return gain;
}

export function lameHolder(file: ByteSource, { frameStart, gain, crc }: LameBlock): Holder {
  const stored = file.read(frameStart, crc.end - frameStart);
  const [gainAt, crcAt] = [gain.start - frameStart, crc.start - frameStart];
  const old = stored.subarray(gainAt, gainAt + GAIN_BYTES);
  const peak = old.readUInt32BE(0) / FULL_SCALE;
  const fields = [
    ...[4, 6].flatMap((offset) => wordFields('lame', old.readUInt16BE(offset))),
    ...(peak > 0 ? [binaryField('lame', 'trackPeak', 'track peak', peak)] : []),
  ];
  // Saved with the gain, so that undo can put back a checksum that was wrong.
  const crcError = uintBE(stored.readUInt16BE(crcAt) ^ lameCrc(stored.subarray(0, crcAt)), 2);

  const rebuilt = (wanted: Buffer, error: number): Buffer => {
    const bytes = Buffer.from(stored);
    wanted.copy(bytes, gainAt, 0, GAIN_BYTES);
    bytes.writeUInt16BE(lameCrc(bytes.subarray(0, crcAt)) ^ error, crcAt);
    return bytes;
  };
  return {
    lists: [{ id: 'lame', entries: [{ bytes: Buffer.concat([old, crcError]), fields }] }],
    plan(edit) {
      const saved = edit.kind === 'restore' ? savedEntries('lame', edit.fields)[0]?.bytes : undefined;
      if (saved) return difference(frameStart, stored, rebuilt(saved, saved.readUInt16BE(GAIN_BYTES)));
      if (fields.length === 0) return [];
      return difference(
        frameStart,
        stored,
        rebuilt(edit.kind === 'update' ? aligned(old, edit) : Buffer.alloc(GAIN_BYTES), 0),
      );
    },
  };
}
