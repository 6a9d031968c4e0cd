import type { ByteSource } from '../../../base/byte-source.ts';
import type { Span } from '../../bytes.ts';
import { endBeforeTags } from '../outer-tags.ts';
import { childrenOf, type Element, ID, numberIn, textIn } from './ebml.ts';
import { audioTracks, type Outline, outlineOf, partsOf, readFirst } from './segment.ts';

function rateHz(audio: Element | undefined): number {
  const body = childrenOf(audio, ID.samplingFrequency)[0]?.body;
  if (body?.length === 4) return body.readFloatBE(0);
  return body?.length === 8 ? body.readDoubleBE(0) : 8000;
}

/** By value and with the defaults filled in, since mkvpropedit writes the whole element afresh. */
function trackParameters(track: Element): unknown[] {
  const [audio] = childrenOf(track, ID.audio);
  const hexIn = (parent: Element, id: number): string => childrenOf(parent, id)[0]?.body.toString('hex') ?? '';
  const compressions = childrenOf(childrenOf(track, ID.contentEncodings)[0], ID.contentEncoding)
    .flatMap((encoding) => childrenOf(encoding, ID.contentCompression))
    .map((compression) => [numberIn(compression, ID.contentCompAlgo, 0), hexIn(compression, ID.contentCompSettings)]);
  return [
    numberIn(track, ID.trackNumber, 0),
    textIn(track, ID.codecId),
    hexIn(track, ID.codecPrivate),
    numberIn(track, ID.codecDelay, 0),
    rateHz(audio),
    numberIn(audio, ID.channels, 1),
    numberIn(audio, ID.bitDepth, 0),
    compressions,
  ];
}

function* clusters(file: ByteSource, outline: Outline): Generator<Span> {
  for (const { id, bodyStart, end } of partsOf(file, outline)) {
    if (id === ID.cluster) yield { start: bodyStart, end: Math.min(end, file.size) };
  }
  // Whatever is left may be audio behind damage, or a further segment.
  const start = Math.min(outline.parts.at(-1)?.end ?? outline.start, file.size);
  yield { start, end: endBeforeTags(file, start) };
}

export function matroskaAudio(file: ByteSource): Iterable<Span | Uint8Array> {
  const outline = outlineOf(file);
  const scale = numberIn(readFirst(file, outline, ID.info), ID.timestampScale, 1_000_000);
  const parameters = Buffer.from(JSON.stringify([scale, audioTracks(file, outline).map(trackParameters)]));
  return (function* () {
    yield parameters;
    yield* clusters(file, outline);
  })();
}
