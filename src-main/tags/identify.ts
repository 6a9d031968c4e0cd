import type { Format } from '../../src-shared/formats.ts';
import type { ByteSource } from '../base/byte-source.ts';
import { GUID } from './containers/asf/objects.ts';
import { textAt } from './bytes.ts';
import { firstFrame } from './containers/mpeg/frames.ts';
import { firstCodec } from './containers/ogg/pages.ts';
import { endBeforeTags, leadingTags } from './containers/outer-tags.ts';

const HEAD_BYTES = 16;

/** Containers that count offsets from the start of the file, so that nothing may precede them. */
const AT_START: [RegExp, Format][] = [
  [/^.{4}(ftyp|moov|mdat|wide)/s, 'mp4'],
  [/^DSD /, 'dsf'],
];
const BINARY_MAGIC: [string, Format][] = [
  [GUID.header, 'asf'],
  ['1a45dfa3', 'matroska'],
];

const BEHIND_TAGS: [RegExp, Format][] = [
  [/^fLaC/, 'flac'],
  [/^RIF[FX].{4}WAVE/s, 'wav'],
  [/^(RF|BW)64.{4}WAVE/s, 'rf64'],
  [/^FORM.{4}AIF[FC]/s, 'aiff'],
  [/^wvpk/, 'wavpack'],
  [/^MAC[ F]/, 'ape'],
  [/^tBaK/, 'tak'],
  [/^TTA1/, 'tta'],
  [/^(MPCK|MP\+)/, 'musepack'],
  // These may hold MPEG frames, and would be ruined by a tag in front.
  [/^(RIFF|riff|FORM|FRM8|caff|\.snd|FLV|\.RMF|nut\/|[FCZ]WS|Rar!|.{0,4}ftyp)/s, 'other'],
];

function containerAt(head: Buffer): Format | undefined {
  const [text, hex] = [head.toString('latin1'), head.toString('hex')];
  return (AT_START.find(([magic]) => magic.test(text)) ?? BINARY_MAGIC.find(([magic]) => hex.startsWith(magic)))?.[1];
}

/** MPEG program and transport streams, and ZIP archives: more that may hold MPEG frames. */
function isMultiplex(file: ByteSource, start: number): boolean {
  const repeatsSync = (first: number, step: number): boolean =>
    [0, 1, 2, 3].every((i) => textAt(file, first + i * step, 1) === 'G');
  // The zeros of a program stream's start code were passed over as padding.
  const isProgram = ['\0\0\x01\xba', '\0\0\x01\xb3'].includes(textAt(file, start - 2, 4));
  return isProgram || textAt(file, start, 4) === 'PK\x03\x04' || repeatsSync(start, 188) || repeatsSync(4, 192);
}

/** What a file's bytes say that it is. It looks behind ID3v2 tags, and for MPEG audio behind junk as well. */
export function identify(file: ByteSource): Format {
  const container = containerAt(file.read(0, HEAD_BYTES));
  if (container) return container;

  const { start } = leadingTags(file);
  const head = file.read(start, HEAD_BYTES);
  const text = head.toString('latin1');
  const named = BEHIND_TAGS.find(([magic]) => magic.test(text))?.[1];
  if (named) return named;
  if (text.startsWith('OggS')) return firstCodec(file, { start, end: file.size }) ?? 'other';
  if (containerAt(head) || isMultiplex(file, start)) return 'other';

  const frame = firstFrame(file, { start, end: endBeforeTags(file, start) });
  return frame ? (['adts', 'mp2', 'mp2', 'mp3'] as const)[frame.layer]! : 'other';
}
