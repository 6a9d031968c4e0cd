import type { Format } from '../../src-shared/formats.ts';
import type { ByteSource } from '../base/byte-source.ts';
import { leadingTags } from '../tags/containers/outer-tags.ts';

export type Flaw = 'cut' | 'holes';

export function flawOf(file: ByteSource, format: Format, isSparse: boolean): Flaw | null {
  if (leadingTags(file).start >= file.size) return 'cut';
  return isSparse && format === 'mp3' && file.read(file.size - 4096, 4096).every((byte) => byte === 0) ? 'holes' : null;
}
