import type { ByteSource } from '../../base/byte-source.ts';
import { latin1, textAt, totalLength, uintLE } from '../../tags/bytes.ts';
import type { Splice } from '../../tags/editor.ts';
import type { CopiedTags } from './copied-tags.ts';
import { groupedFields, spellingOf } from './field-names.ts';
import { id3Tag } from './id3-writer.ts';

/** EBU Tech 3306: RF64 has the file's size in its first chunk. */
const SIZE_FIELDS = { RIFF: { offset: 4, remove: 4 }, RF64: { offset: 20, remove: 8 } };

function chunk(id: string, ...parts: Buffer[]): Buffer {
  const size = totalLength(parts);
  return Buffer.concat([latin1(id), uintLE(size, 4), ...parts, Buffer.alloc(size % 2)]);
}

/** Some players read only the INFO list, and only ID3 can hold all the tags and the cover, so a copy gets both. */
export function waveSplices(file: ByteSource, tags: CopiedTags): Splice[] {
  const infos = [...groupedFields(tags.fields)].flatMap(([name, values]) => {
    const { info } = spellingOf(name);
    return info ? [chunk(info, Buffer.from(`${values.join('/')}\0`))] : [];
  });
  const insert = Buffer.concat([
    Buffer.alloc(file.size % 2),
    chunk('LIST', latin1('INFO'), ...infos),
    chunk('id3 ', id3Tag(tags)),
  ]);
  const size = SIZE_FIELDS[textAt(file, 0, 4) === 'RF64' ? 'RF64' : 'RIFF'];
  return [
    { ...size, insert: uintLE(file.size + insert.length - 8, size.remove) },
    { offset: file.size, remove: 0, insert },
  ];
}
