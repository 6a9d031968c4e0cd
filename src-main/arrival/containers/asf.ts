import { GUID, OBJECT_HEADER_BYTES, readHeader } from '../../tags/containers/asf/objects.ts';
import type { Flaw, Suspect } from '../check.ts';
import { blanksHeader, zeroRuns } from '../zeros.ts';

const DATA_HEADER_BYTES = 50;
/** Offsets in the body of the file properties object. */
const FLAGS_AT = 64;
const PACKET_BYTES_AT = 68;
const BROADCAST = 1;

function* packetStarts(start: number, end: number, packetBytes: number): Generator<number> {
  for (let offset = start; offset < end; offset += packetBytes) yield offset;
}

/** Packets are all of one length and are padded with zeros, but none starts with them. */
export function checkAsf({ file, stream }: Suspect): Flaw | null {
  const endOfObject = (offset: number): number =>
    offset + OBJECT_HEADER_BYTES > file.size ? Infinity : offset + Number(file.read(offset + 16, 8).readBigUInt64LE(0));
  const dataAt = endOfObject(0);
  const start = dataAt + DATA_HEADER_BYTES;
  if (start > file.size) return 'cut';
  const properties = readHeader(file).objects.find(({ guid }) => guid === GUID.fileProperties)?.body;
  const packetBytes = properties?.readUInt32LE(PACKET_BYTES_AT);
  if (!properties || !packetBytes) return null;
  // The sizes in the header of a broadcast mean nothing.
  const end = properties.readUInt32LE(FLAGS_AT) & BROADCAST ? stream.end : endOfObject(dataAt);
  if (end > file.size) return 'cut';
  return blanksHeader([...zeroRuns(file, { start, end })], packetStarts(start, end, packetBytes)) ? 'holes' : null;
}
