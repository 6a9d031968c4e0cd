import type { Format } from '../../src-shared/formats.ts';
import type { ByteSource } from '../base/byte-source.ts';
import { textAt } from './bytes.ts';
import { firstFrame } from './containers/mpeg/frames.ts';
import { type Codec, firstCodec } from './containers/ogg/pages.ts';
import { endBeforeTags, leadingTags } from './containers/outer-tags.ts';

const HEAD_BYTES = 16;

/** How the bytes of a file tell its format. A pattern is matched against the first 16 bytes, read as Latin-1. */
export type Signature =
  /** A container that counts offsets from the start of the file, so that no tag may precede it. */
  | { atStart: RegExp }
  | { behindTags: RegExp }
  | { oggCodec: Codec }
  /** Layer 0 is ADTS AAC. */
  | { mpegLayers: number[] };

/** Containers that have no editor. They may hold MPEG frames, and would be ruined by a tag in front. */
const FOREIGN = /^(RIFF|riff|FORM|FRM8|caff|\.snd|FLV|\.RMF|nut\/|[FCZ]WS|Rar!|.{0,4}ftyp)/s;

/** MPEG program and transport streams, and ZIP archives, all of which may also hold MPEG frames. */
function isMultiplex(file: ByteSource, start: number): boolean {
  const repeatsSync = (first: number, step: number): boolean =>
    [0, 1, 2, 3].every((i) => textAt(file, first + i * step, 1) === 'G');
  // The zeros of a program stream's start code were passed over as padding.
  const isProgram = ['\0\0\x01\xba', '\0\0\x01\xb3'].includes(textAt(file, start - 2, 4));
  return isProgram || textAt(file, start, 4) === 'PK\x03\x04' || repeatsSync(start, 188) || repeatsSync(4, 192);
}

/** What a file's bytes say that it is. It looks behind ID3v2 tags, and for MPEG audio behind junk as well. */
export function identifyAmong(signatures: [Format, Signature][], file: ByteSource): Format {
  const find = (matches: (signature: Signature) => boolean): Format | undefined =>
    signatures.find(([, signature]) => matches(signature))?.[0];
  const containerAt = (offset: number): Format | undefined =>
    find((each) => 'atStart' in each && each.atStart.test(textAt(file, offset, HEAD_BYTES)));
  const container = containerAt(0);
  if (container) return container;

  const { start } = leadingTags(file);
  const head = textAt(file, start, HEAD_BYTES);
  const named = find((each) => 'behindTags' in each && each.behindTags.test(head));
  if (named) return named;
  if (FOREIGN.test(head)) return 'other';
  if (head.startsWith('OggS')) {
    const codec = firstCodec(file, { start, end: file.size });
    return find((each) => 'oggCodec' in each && each.oggCodec === codec) ?? 'other';
  }
  if (containerAt(start) || isMultiplex(file, start)) return 'other';

  const frame = firstFrame(file, { start, end: endBeforeTags(file, start) });
  return (frame && find((each) => 'mpegLayers' in each && each.mpegLayers.includes(frame.layer))) ?? 'other';
}
