import type { Format } from '../../src-shared/formats.ts';
import type { ByteSource } from '../base/byte-source.ts';
import { digest } from '../base/digest.ts';
import { editorFor } from './registry.ts';

/**
 * Names a file's audio: the same after any retagging, and another after any change to the coded audio or its
 * parameters. Of a damaged container it covers more, at worst the whole file. It refuses only metadata over the limit.
 */
export function fingerprint(file: ByteSource, format: Format): string {
  return digest(editorFor(format).audio(file));
}
