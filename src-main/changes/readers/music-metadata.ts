import { viewOf, type Reader } from './view.ts';

/** It reads this from the wrong place, so what it gives depends on the tags before it. */
const MISREAD = 'WM/Picture';

/** Comments and user frames are told apart by a description, which this reader leaves in the value. */
function nameOf(type: string, id: string, value: unknown): string {
  const { descriptor } = Object(value) as { descriptor?: unknown };
  return [type, id, descriptor].filter((part) => typeof part === 'string').join(':');
}

export const MUSIC_METADATA: Reader = {
  name: 'music-metadata',
  async read({ file }, format) {
    const { parseMetadata } = await import('../../metadata/parse-metadata.ts');
    const { native, format: stream } = await parseMetadata(file, format, true);
    // It does not throw for a file that it makes nothing of.
    if (!stream.container) return null;
    const tags = Object.entries(native).flatMap(([type, list]) =>
      list.map(({ id, value }): [string, unknown] => [nameOf(type, id, value), id === MISREAD ? null : value]),
    );
    return viewOf('tags', tags);
  },
};
