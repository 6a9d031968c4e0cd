import type { Stats } from 'node:fs';

/** A file system may keep a file of up to this size in the file's own record, where it takes no blocks. */
const MOST_INLINE_BYTES = 4096;

/**
 * Whether reading the file may download it, as with OneDrive's online-only files and the dataless files of macOS. Node
 * cannot read the attribute that marks those, but they have a size and take no room. So may a deduplicated file, which
 * is why this only ever puts a file off until the user asks for it.
 */
export function mayBePlaceholder({ size, blocks }: Stats): boolean {
  return blocks === 0 && size > MOST_INLINE_BYTES;
}
