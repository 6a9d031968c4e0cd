import { inflateSync } from 'node:zlib';
import { latin1, numberBE, uintBE } from '../../bytes.ts';

/** How the frames of one tag are encoded. */
export interface Dialect {
  version: number;
  unsynchronised: boolean;
  /** Version 2.4 with the frame sizes of 2.3, as early iTunes wrote it. */
  plainSizes: boolean;
}

/** No gain frame comes near this size, so a compressed frame is not inflated beyond it. */
const MAX_INFLATED_BYTES = 64 * 1024;

export function fromSyncsafe(bytes: Uint8Array): number {
  return bytes.reduce((value, byte) => value * 128 + (byte & 127), 0);
}

export function toSyncsafe(value: number, width = 4): Buffer {
  return Buffer.from(Array.from({ length: width }, (_, i) => Math.floor(value / 128 ** (width - 1 - i)) % 128));
}

export function resynchronise(bytes: Buffer): Buffer {
  const plain = Buffer.allocUnsafe(bytes.length);
  let length = 0;
  for (let i = 0; i < bytes.length; i++) {
    plain[length++] = bytes[i]!;
    if (bytes[i] === 0xff && bytes[i + 1] === 0) i++;
  }
  return plain.subarray(0, length);
}

export function unsynchronise(bytes: Buffer): Buffer {
  const needsZero = (next = 0): boolean => next === 0 || next >= 0xe0;
  return Buffer.from([...bytes].flatMap((byte, i) => (byte === 0xff && needsZero(bytes[i + 1]) ? [byte, 0] : [byte])));
}

/** Before version 2.4, unsynchronisation covers the frame headers too, and sizes count the bytes without it. */
export function isWhollyUnsynchronised({ version, unsynchronised }: Dialect): boolean {
  return unsynchronised && version < 4;
}

export function frameHeaderBytes({ version }: Dialect): number {
  return version === 2 ? 6 : 10;
}

export function frameId(frame: Buffer, { version }: Dialect): string {
  return frame.toString('latin1', 0, version === 2 ? 3 : 4);
}

export function frameBodyBytes(frame: Buffer, { version, plainSizes }: Dialect): number {
  if (version === 2) return numberBE(frame.subarray(3, 6));
  return (version === 3 || plainSizes ? numberBE : fromSyncsafe)(frame.subarray(4, 8));
}

function inflated(body: Buffer): Buffer | null {
  try {
    return inflateSync(body, { maxOutputLength: MAX_INFLATED_BYTES });
  } catch {
    return null;
  }
}

/** A frame's content without any of the encodings that its flags announce; null if it is encrypted or broken. */
export function frameBody(stored: Buffer, dialect: Dialect): Buffer | null {
  const frame = isWhollyUnsynchronised(dialect) ? resynchronise(stored) : stored;
  const body = frame.subarray(frameHeaderBytes(dialect));
  if (dialect.version === 2) return body;
  const flags = frame[9]!;
  const [grouped, compressed, encrypted, sized] = (
    dialect.version === 3 ? [0x20, 0x80, 0x40, 0x80] : [0x40, 8, 4, 1]
  ).map((bit) => (flags & bit) !== 0);
  if (encrypted) return null;
  const plain = dialect.version === 4 && (dialect.unsynchronised || flags & 2) ? resynchronise(body) : body;
  const content = plain.subarray((grouped ? 1 : 0) + (sized ? 4 : 0));
  return compressed ? inflated(content) : content;
}

export function buildFrame(id: string, body: Buffer, dialect: Dialect): Buffer {
  const { version, unsynchronised, plainSizes } = dialect;
  if (version === 4) {
    const stored = unsynchronised ? unsynchronise(body) : body;
    const size = plainSizes ? uintBE(stored.length, 4) : toSyncsafe(stored.length);
    return Buffer.concat([latin1(id), size, uintBE(unsynchronised ? 2 : 0, 2), stored]);
  }
  const header = version === 2 ? [uintBE(body.length, 3)] : [uintBE(body.length, 4), uintBE(0, 2)];
  const frame = Buffer.concat([latin1(id), ...header, body]);
  return unsynchronised ? unsynchronise(frame) : frame;
}
