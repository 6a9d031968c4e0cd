import type { ByteSource } from '../../base/byte-source.ts';
import { spliced } from '../../tags/splices.ts';
import { viewOf, type Reader } from './view.ts';

/** It reads this from the wrong place, so what it gives depends on the tags before it. */
const MISREAD = 'WM/Picture';

/** Comments and user frames are told apart by a description, which this reader leaves in the value. */
function nameOf(type: string, id: string, value: unknown): string {
  const { descriptor } = Object(value) as { descriptor?: unknown };
  return [type, id, descriptor].filter((part) => typeof part === 'string').join(':');
}

/** It knows RF64's chunks but not its 64-bit sizes (EBU Tech 3306), so it is shown a plain WAV file without the audio. */
function withoutAudio(file: ByteSource): ByteSource {
  const padded = (bytes: number): number => bytes + (bytes % 2);
  const audioBytes = padded(Number(file.read(28, 8).readBigUInt64LE()));
  let offset = 12;
  while (file.read(offset, 4).toString('latin1') !== 'data')
    offset += 8 + padded(file.read(offset + 4, 4).readUInt32LE());
  const header = Buffer.from('RIFF....');
  header.writeUInt32LE(file.size - audioBytes - header.length, 4);
  return spliced(file, [
    { offset: 0, remove: header.length, insert: header },
    { offset: offset + 4, remove: 4 + audioBytes, insert: Buffer.alloc(4) },
  ]);
}

export const MUSIC_METADATA: Reader = {
  name: 'music-metadata',
  async read({ file }, format) {
    const { parseMetadata } = await import('../../library/metadata.ts');
    const { native, format: stream } = await parseMetadata(format === 'rf64' ? withoutAudio(file) : file, format, true);
    // It does not throw for a file that it makes nothing of.
    if (!stream.container) return null;
    const tags = Object.entries(native).flatMap(([type, list]) =>
      list.map(({ id, value }): [string, unknown] => [nameOf(type, id, value), id === MISREAD ? null : value]),
    );
    return viewOf('tags', tags);
  },
};
