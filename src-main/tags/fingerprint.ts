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

/** Proves an edit harmless in the few files whose fingerprint covers a tag, and so changes with the edit. */
export function hasSameAudio(before: ByteSource, after: ByteSource, format: Format): boolean {
  const editor = editorFor(format);
  return digest(editor.strictAudio(before)) === digest(editor.strictAudio(after));
}
