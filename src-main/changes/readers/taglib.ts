import type { Format } from '../../../src-shared/formats.ts';
import { readWithTagLib } from '../../metadata/taglib.ts';
import { viewOf, type Reader } from './view.ts';

/** TagLib mistakes these formats for others. */
const UNREADABLE: Format[] = ['matroska', 'tak'];

export const TAGLIB: Reader = {
  name: 'TagLib',
  async read({ path, file }, format) {
    if (UNREADABLE.includes(format)) return null;
    const { kind, properties, pictures } = await readWithTagLib(file, format, /\.(\w+)$/.exec(path ?? '')?.[1] ?? '');
    const named = pictures.map((picture): [string, unknown] => ['picture', picture]);
    return viewOf(kind, [...Object.entries(properties), ...named]);
  },
};
