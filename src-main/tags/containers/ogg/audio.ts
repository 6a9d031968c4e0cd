import type { ByteSource } from '../../../base/byte-source.ts';
import type { Span } from '../../bytes.ts';
import { checkMetadataSize } from '../../refusals.ts';
import {
  beginsTheora,
  type Codec,
  codecOf,
  endsAudio,
  FIRST_PAGE,
  FULL,
  GRANULE_AT,
  isCutShort,
  isRun,
  LACING_AT,
  type Page,
  pagesAndRunsOf,
} from './pages.ts';

const FNV_PRIME = 0x01000193;
/** Ogg FLAC's first packet counts the metadata packets in these bytes, so a tagger may change them. */
const FLAC_COUNT = { start: 7, end: 9 };

interface Stream {
  codec: Codec | undefined;
  packets: number;
  isMidPacket: boolean;
  isInMetadata: boolean;
  isPastHeaders: boolean;
  metadataBytes: number;
  granule: bigint;
}

function newStream(page: Page, isStrict: boolean): Stream {
  const codec = codecOf(page);
  return {
    codec,
    packets: 0,
    isMidPacket: false,
    isInMetadata: false,
    isPastHeaders: !codec && !(isStrict && beginsTheora(page)),
    metadataBytes: 0,
    granule: 0n,
  };
}

/** The second packet holds the comments. In Ogg FLAC more metadata follows, up to the first frame's sync code. */
function beginPacket(stream: Stream, firstByte: number | undefined): void {
  const isMoreMetadata = stream.codec === 'oggflac' && stream.packets > 1 && firstByte !== 0xff;
  stream.isInMetadata = stream.packets === 1 || isMoreMetadata;
  stream.isPastHeaders = stream.packets > 1 && !isMoreMetadata;
}

/** Yields what precedes the metadata on a page, and returns the index and offset of the first segment after it. */
function* passHeaders(
  stream: Stream,
  page: Page,
  noteLacing: (value: number) => void,
): Generator<Buffer, [number, number]> {
  const { bytes, headerBytes } = page;
  let [index, offset] = [LACING_AT, headerBytes];
  for (; index < headerBytes; index++) {
    if (!stream.isMidPacket) beginPacket(stream, bytes[offset]);
    if (stream.isPastHeaders) break;
    const size = bytes[index]!;
    const segment = bytes.subarray(offset, offset + size);
    if (stream.isInMetadata) checkMetadataSize((stream.metadataBytes += size));
    else {
      noteLacing(size);
      yield* stream.codec === 'oggflac'
        ? [segment.subarray(0, FLAC_COUNT.start), segment.subarray(FLAC_COUNT.end)]
        : [segment];
    }
    offset += size;
    stream.isMidPacket = size === FULL;
    if (!stream.isMidPacket) stream.packets++;
  }
  return [index, offset];
}

/** All that decides what the streams make of the pages that follow. */
function stateOf(streams: Map<number, Stream>): Buffer {
  const states = [...streams].map(([serial, { codec, packets, isMidPacket, isInMetadata, isPastHeaders, granule }]) =>
    [serial, codec, packets, isMidPacket, isInMetadata, isPastHeaders, granule].join(),
  );
  return Buffer.from(states.join(';'));
}

/**
 * The packets of all streams but their comments; then a summary of where packets end, and of each stream's last
 * granule position, which trims its audio. None of this depends on how packets are spread over pages. The
 * comments of a Theora stream are left out only if `isStrict`.
 *
 * `onRun` hears of each run of audio that is walked. A run that the file is known to have is not walked: it stands
 * for itself, behind the state in which it is entered.
 */
export function* oggAudio(
  file: ByteSource,
  span: Span,
  isStrict = false,
  onRun?: (run: Span) => void,
): Generator<Span | Uint8Array> {
  let run: Span | undefined;
  const streams = new Map<number, Stream>();
  let lacingHash = 0;
  let granuleSum = 0n;
  let isAtStart = true;
  const noteLacing = (value: number): void => {
    lacingHash = Math.imul(lacingHash ^ (value + 1), FNV_PRIME);
  };
  const closeLink = (): void => {
    for (const { granule } of streams.values()) granuleSum = BigInt.asIntN(64, granuleSum * 31n + granule);
    streams.clear();
  };

  const closeRun = (): void => {
    if (run && streams.values().every(({ isPastHeaders }) => isPastHeaders)) onRun?.(run);
    run = undefined;
  };

  for (const page of pagesAndRunsOf(file, span)) {
    if (isRun(page)) {
      yield* [stateOf(streams), page];
      for (const stream of streams.values()) stream.isPastHeaders = true;
      isAtStart = false;
      continue;
    }
    const { bytes, headerBytes, flags, serial } = page;
    const end = page.offset + bytes.length;
    if (headerBytes === 0 || flags & FIRST_PAGE || (end === span.end && isCutShort(page))) closeRun();
    else if (run) run.end = end;
    else if (endsAudio(page)) run = { start: page.offset, end };

    if (flags & FIRST_PAGE) {
      if (!isAtStart) closeLink();
      streams.set(serial, newStream(page, isStrict));
    }
    isAtStart = (flags & FIRST_PAGE) !== 0;
    const stream = streams.get(serial);
    let [index, offset] = [LACING_AT, headerBytes];
    if (stream && !stream.isPastHeaders) [index, offset] = yield* passHeaders(stream, page, noteLacing);
    if (stream && index < headerBytes) {
      const granule = bytes.readBigInt64LE(GRANULE_AT);
      if (granule !== -1n) stream.granule = granule;
    }
    for (; index < headerBytes; index++) noteLacing(bytes[index]!);
    yield bytes.subarray(offset);
  }
  closeRun();
  closeLink();
  yield Buffer.from(`${lacingHash} ${granuleSum}`);
}
