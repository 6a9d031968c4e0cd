import type { ByteSource } from '../../../base/byte-source.ts';
import { totalLength, uintLE } from '../../bytes.ts';
import { checkItemCount, damage, readMetadata } from '../../refusals.ts';

/** The GUIDs of the ASF specification, in the order of their bytes in a file. */
export const GUID = {
  header: '3026b2758e66cf11a6d900aa0062ce6c',
  data: '3626b2758e66cf11a6d900aa0062ce6c',
  fileProperties: 'a1dcab8c47a9cf118ee400c00c205365',
  streamProperties: '9107dcb7b7a9cf118ee600c00c205365',
  headerExtension: 'b503bf5f2ea9cf118ee300c00c205365',
  extendedContent: '40a4d0d207e3d21197f000a0c95ea850',
  metadata: 'eacbf8c5af5b77488467aa8c44fa4cca',
  metadataLibrary: '941c23449894d149a1411d134e457054',
  padding: '74d40618dfca0945a4ba9aabcb96aae8',
};

export const ASF_MAGIC = new RegExp(`^${GUID.header.replace(/../g, '\\x$&')}`);

export const OBJECT_HEADER_BYTES = 24;
/** The header's object count and two reserved bytes. */
const HEADER_LEAD_BYTES = 6;
/** The header extension's reserved fields and the size of its objects. */
const EXTENSION_LEAD_BYTES = 22;

export interface AsfObject {
  guid: string;
  body: Buffer;
  /** In the header extension, whose `body` then ends before their size. */
  children?: AsfObject[];
}

function parseObjects(bytes: Buffer, isNested: boolean): AsfObject[] {
  const objects: AsfObject[] = [];
  for (let rest = bytes; rest.length > 0;) {
    const size = Number(rest.readBigUInt64LE(16));
    if (size < OBJECT_HEADER_BYTES || size > rest.length) throw damage('an object of its ASF header has a wrong size');
    const [guid, body] = [rest.toString('hex', 0, 16), rest.subarray(OBJECT_HEADER_BYTES, size)];
    if (guid !== GUID.headerExtension || isNested) objects.push({ guid, body });
    else if (body.readUInt32LE(EXTENSION_LEAD_BYTES - 4) !== body.length - EXTENSION_LEAD_BYTES) {
      throw damage('its ASF header extension has a wrong size');
    } else {
      const children = parseObjects(body.subarray(EXTENSION_LEAD_BYTES), true);
      objects.push({ guid, body: body.subarray(0, EXTENSION_LEAD_BYTES - 4), children });
    }
    checkItemCount(objects.length);
    rest = rest.subarray(size);
  }
  return objects;
}

export function headerBytes(file: ByteSource): number {
  const size = Number(file.read(16, 8).readBigUInt64LE(0));
  if (size > file.size) throw damage('its ASF header is cut short');
  return size;
}

export function readHeader(file: ByteSource): { stored: Buffer; objects: AsfObject[] } {
  const stored = readMetadata(file, 0, headerBytes(file), 'ASF header');
  if (file.read(stored.length, 16).toString('hex') !== GUID.data) {
    throw damage('its ASF header does not lead to the audio');
  }
  return { stored, objects: parseObjects(stored.subarray(OBJECT_HEADER_BYTES + HEADER_LEAD_BYTES), false) };
}

export function allObjects(objects: AsfObject[]): AsfObject[] {
  return objects.flatMap((object) => [object, ...(object.children ?? [])]);
}

function objectParts({ guid, body, children }: AsfObject): Buffer[] {
  const nested = children?.flatMap(objectParts);
  const parts = nested ? [body, uintLE(totalLength(nested), 4), ...nested] : [body];
  return [Buffer.from(guid, 'hex'), uintLE(OBJECT_HEADER_BYTES + totalLength(parts), 8), ...parts];
}

export function buildHeader(stored: Buffer, objects: AsfObject[]): Buffer {
  const reserved = stored.subarray(OBJECT_HEADER_BYTES + 4, OBJECT_HEADER_BYTES + HEADER_LEAD_BYTES);
  const body = Buffer.concat([uintLE(objects.length, 4), reserved, ...objects.flatMap(objectParts)]);
  return Buffer.concat(objectParts({ guid: GUID.header, body }));
}
