import type { ByteSource } from '../../../base/byte-source.ts';
import { ASF } from './container.ts';

const NAME = Buffer.from('WM/Picture\0', 'utf16le');

/** music-metadata garbles these. The value starts with the type and the picture's size, and ends with the picture. */
export function asfPictures(file: ByteSource): { type: number; data: Buffer }[] {
  const attributes = ASF.holders(file).flatMap(({ lists }) => lists.flatMap(({ entries }) => entries));
  return attributes.flatMap(({ bytes }) => {
    const nameAt = bytes.subarray(0, 12 + NAME.length).indexOf(NAME);
    if (nameAt < 0) return [];
    // ASF §3.11 has the value's type and length behind the name, and §4.8 before it.
    const value = bytes.subarray(nameAt + NAME.length + (nameAt === 2 ? 4 : 0));
    return { type: value[0]!, data: value.subarray(-value.readUInt32LE(1)) };
  });
}
