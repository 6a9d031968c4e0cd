import type { ByteSource } from '../../../base/byte-source.ts';
import type { Span } from '../../bytes.ts';
import { oggCrc } from '../../checksums.ts';
import { brokenSetup, levelNumbers, type PackedNumber } from '../../codecs/vorbis/setup.ts';
import type { Splice } from '../../editor.ts';
import { refusal } from '../../refusals.ts';
import { outerTags } from '../outer-tags.ts';
import { CRC_AT, FIRST_PAGE, FULL, isCutShort, lacingOf, type Page, pagesOf, patchPage } from './pages.ts';
import { type CommentedStream, commentedStreams } from './streams.ts';

/** Vorbis I §4.2: the identification header, the comments, and then the setup. */
const SETUP_PACKET = 2;
const CHANNELS_AT = 11;
/** Encoders write a few kilobytes. */
const MAX_SETUP_BYTES = 1024 * 1024;

/** A part of the packet, as a span within its page. */
interface Piece extends Span {
  page: Page;
}

export interface Setup {
  packet: Buffer;
  numbers: PackedNumber[];
  pieces: Piece[];
}

function setupOf(pieces: Piece[], channels: number): Setup {
  if (pieces.some(({ page: { bytes } }) => oggCrc(bytes) !== bytes.readUInt32LE(CRC_AT))) {
    throw brokenSetup('the checksum of its page is wrong');
  }
  const packet = Buffer.concat(pieces.map(({ page, start, end }) => page.bytes.subarray(start, end)));
  return { packet, numbers: levelNumbers(packet, channels), pieces };
}

/** Null for a link that ends within its headers, as a recording may. It has no audio. */
function findSetup(file: ByteSource, { serial, start }: CommentedStream, end: number): Setup | null {
  const pieces: Piece[] = [];
  let [packets, channels, size] = [0, 0, 0];
  let isAmongFirstPages = true;
  for (const page of pagesOf(file, { start, end })) {
    if (page.headerBytes === 0) continue;
    if (isCutShort(page) || (page.flags & FIRST_PAGE && !isAmongFirstPages)) break;
    isAmongFirstPages = (page.flags & FIRST_PAGE) !== 0;
    if (page.serial !== serial) continue;
    if (page.offset === start) channels = page.bytes[page.headerBytes + CHANNELS_AT] ?? 0;

    let at = page.headerBytes;
    let piece: Piece | undefined;
    for (const segment of lacingOf(page)) {
      if (packets === SETUP_PACKET) {
        if (!piece) pieces.push((piece = { page: { ...page, bytes: Buffer.from(page.bytes) }, start: at, end: at }));
        piece.end += segment;
        if ((size += segment) > MAX_SETUP_BYTES) throw brokenSetup('it is too long');
        if (segment < FULL) return setupOf(pieces, channels);
      }
      at += segment;
      if (segment < FULL) packets++;
    }
  }
  return null;
}

/** The setup header of the stream that is played in each link of a chain. */
export function* vorbisSetups(file: ByteSource): Generator<Setup> {
  const outer = outerTags(file);
  for (const stream of commentedStreams(file, outer)) {
    if (!stream.isPlayed) continue;
    if (stream.codec !== 'vorbis') throw refusal('Part of the file is not Vorbis, so gain cannot be baked into it.');
    const setup = findSetup(file, stream, outer.end);
    if (setup) yield setup;
  }
}

/** The splices that put another packet of the same length in the place of this one. */
export function replaceSetup({ pieces }: Setup, packet: Buffer): Splice[] {
  let from = 0;
  return pieces.flatMap(({ page, start, end }) =>
    patchPage(page, (bytes) => (from += packet.copy(bytes, start, from, from + end - start))),
  );
}
