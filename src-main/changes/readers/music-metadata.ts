import type { ITag } from 'music-metadata';
import { viewOf, type Reader } from './view.ts';

/** music-metadata reads this attribute from the wrong place, so its value depends on the attributes before it. */
const MISREAD = 'WM/Picture';

/** Comments and user frames are told apart by a description, which music-metadata leaves in the value. */
function named(type: string, { id, value }: ITag): [string, unknown] {
  if (id === 'TXX' && typeof value === 'string') {
    const [description, ...texts] = value.replaceAll('\ufeff', '').split('\0');
    return [`${type}:${id}:${description}`, texts];
  }
  const { descriptor } = Object(value) as { descriptor?: unknown };
  return [[type, id, descriptor].filter((part) => typeof part === 'string').join(':'), id === MISREAD ? null : value];
}

export const MUSIC_METADATA: Reader = {
  name: 'music-metadata',
  async read({ file }, format) {
    const { parseMetadata } = await import('../../metadata/parse-metadata.ts');
    const { native, format: stream } = await parseMetadata(file, format, true);
    // music-metadata does not throw for a file that it makes nothing of.
    if (!stream.container) return null;
    const tags = Object.entries(native).flatMap(([type, list]) => list.map((tag) => named(type, tag)));
    return viewOf('tags', tags);
  },
};
