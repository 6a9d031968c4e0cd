import type { Format } from '../../src-shared/formats.ts';
import type { ByteSource } from '../base/byte-source.ts';
import { digest } from '../base/digest.ts';
import { chunksOfParts, type Span } from './bytes.ts';
import { spanTracker, spliced } from './edit/splices.ts';
import type { Splice } from './editor.ts';
import { editorFor } from './registry.ts';
import { withRuns } from './sketch.ts';

type Part = Span | Uint8Array;

function digestOfAudio(file: ByteSource, format: Format, kind: 'audio' | 'strictAudio'): string {
  // A run also holds the headers between its audio, which no fingerprint takes in.
  return digest(chunksOfParts(file, editorFor(format)[kind](withRuns(file, undefined))));
}

/**
 * Names a file's audio: the same after any retagging, and another after any change to the coded audio or its
 * parameters. Of a damaged container it covers more, at worst the whole file. It refuses only metadata over the limit.
 */
export function fingerprint(file: ByteSource, format: Format): string {
  return digestOfAudio(file, format, 'audio');
}

/** Proves an edit harmless in the few files whose fingerprint covers a tag, and so changes with the edit. */
export function hasSameAudio(before: ByteSource, after: ByteSource, format: Format): boolean {
  return digestOfAudio(before, format, 'strictAudio') === digestOfAudio(after, format, 'strictAudio');
}

/**
 * Proves from headers alone that the splices keep the fingerprint: the result's audio must lie where the splices have
 * carried the original's, untouched. False is no proof of the opposite, which only the two fingerprints can give.
 */
export function keepsFingerprint(file: ByteSource, splices: readonly Splice[], format: Format): boolean {
  const result = spliced(file, splices);
  const track = spanTracker(splices);
  const isSame = (before: Part, after: Part): boolean => {
    if (before instanceof Uint8Array) return after instanceof Uint8Array && Buffer.compare(before, after) === 0;
    if (after instanceof Uint8Array) return false;
    const carried = track(before);
    if (carried?.start === after.start && carried.end === after.end) return true;
    return digest(chunksOfParts(file, [before])) === digest(chunksOfParts(result, [after]));
  };
  const { audio } = editorFor(format);
  const afterParts: Iterator<Part> = audio(result)[Symbol.iterator]();
  for (const before of audio(file)) {
    const after = afterParts.next();
    if (after.done || !isSame(before, after.value)) return false;
  }
  return afterParts.next().done === true;
}
