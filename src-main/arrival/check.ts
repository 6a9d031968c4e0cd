import type { ByteSource } from '../base/byte-source.ts';
import type { Span } from '../tags/bytes.ts';

/** `cut`: the file ends before its own structure does. `holes`: zeros stand where its data belongs. */
export type Flaw = 'cut' | 'holes';

export interface Suspect {
  file: ByteSource;
  /** What lies between the tags that any program may put around any stream. */
  stream: Span;
  /** The file takes less room on the disk than its size, as it also does on a file system that compresses. */
  isSparse: boolean;
}

/** Null if the file is whole, or if its format cannot tell. */
export type Check = (suspect: Suspect) => Flaw | null;
