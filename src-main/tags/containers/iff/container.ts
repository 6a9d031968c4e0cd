import type { ByteSource } from '../../../base/byte-source.ts';
import { latin1, NO_BYTES, type Span, spannedBytes, uintBE, uintLE, without } from '../../bytes.ts';
import { difference } from '../../edit/difference.ts';
import type { Splice } from '../../editor.ts';
import type { Container, Holder } from '../../edit/holder.ts';
import { openId3 } from '../../kinds/id3/open.ts';
import { outerFollowers } from '../outer-holders.ts';
import { endBeforeTags, leadingTags, trailingTags } from '../outer-tags.ts';
import { checkMetadataSize, damage, refusal } from '../../refusals.ts';
import { type Chunk, HEADER_BYTES, type Iff, readIff } from './chunks.ts';

const MAX_SIZE = 0xffffffff;
/** More unexplained bytes than this behind the chunks may be audio that the size of the audio chunk leaves out. */
const MAX_STRAY_BYTES = 1024;

interface Layout extends Iff {
  audio: Chunk;
  /** False if the audio may go on beyond its chunk, or ends early. The fingerprint then runs to the file's end. */
  isSound: boolean;
}

function layoutOf(file: ByteSource): Layout {
  const iff = readIff(file);
  const { start, size, chunks, audio } = iff;
  if (!audio) throw damage('its chunks do not lead to the audio');
  const last = chunks.at(-1)!;
  const strayBytes = endBeforeTags(file, Math.min(last.next, file.size)) - last.next;
  const mayBeAudio = last === audio && (audio.end === audio.start || start + HEADER_BYTES + size.value > last.next);
  const isExplained = strayBytes <= (mayBeAudio ? 0 : MAX_STRAY_BYTES);
  return { ...iff, audio, isSound: last.end <= file.size && isExplained };
}

/** A size that was wrong is mended, unless it takes in stray bytes behind the chunks, which stay inside. */
function soundOuterSize(file: ByteSource, { start, size, chunks }: Layout, growth: number): number {
  const walked = chunks.at(-1)!.next - start - HEADER_BYTES;
  const value = (size.value > walked && start + HEADER_BYTES + size.value <= file.size ? size.value : walked) + growth;
  if (size.width === 4 && value > MAX_SIZE) {
    throw refusal('A tag would take the file beyond the 4 GB that its format allows.');
  }
  return value;
}

/** Where the end of the audio is in doubt the right size is too, so the size only follows the tag's growth. */
function doubtfulOuterSize(file: ByteSource, { start, size, audio }: Layout, growth: number): number {
  // A program that writes to a pipe leaves the largest size, or none. Readers look for no chunk beyond the size.
  if (size.value === MAX_SIZE) return MAX_SIZE;
  const reachesAudio = start + HEADER_BYTES + size.value >= audio.start;
  const value = (reachesAudio ? size.value : file.size - start - HEADER_BYTES) + growth;
  return Math.min(value, size.width === 4 ? MAX_SIZE : Number.MAX_SAFE_INTEGER);
}

function outerSizeSplices(file: ByteSource, layout: Layout, growth: number): Splice[] {
  const { size, isBigEndian, isSound } = layout;
  const value = (isSound ? soundOuterSize : doubtfulOuterSize)(file, layout, growth);
  return difference(
    size.offset,
    file.read(size.offset, size.width),
    (isBigEndian ? uintBE : uintLE)(value, size.width),
  );
}

/**
 * A new tag goes last. It goes before the audio where it could otherwise land in the audio: if the audio's end is in
 * doubt, or if its chunk is empty, which decoders take to mean that it runs to the end of the file.
 */
function spotForTag({ chunks, audio, magic, isSound }: Layout): { chunk: Chunk; lead: Buffer } {
  const last = chunks.at(-1)!;
  const goesLast = isSound && audio.end > audio.start;
  const offset = goesLast ? last.next : audio.start - HEADER_BYTES;
  const lacksPad = goesLast && (last.next - last.start) % 2 === 1;
  return {
    chunk: { id: magic === 'FORM' ? 'ID3 ' : 'id3 ', start: offset, end: offset, next: offset },
    lead: Buffer.alloc(lacksPad ? 1 : 0),
  };
}

function tagChunks({ chunks }: Layout): Chunk[] {
  return chunks.filter(({ id }) => id.toLowerCase() === 'id3 ');
}

/** What looks like a trailing tag before this offset lies within the last chunk. */
function endOfChunks(file: ByteSource, { chunks }: Layout): number {
  return Math.min(chunks.at(-1)!.next, file.size);
}

function tagHolder(file: ByteSource, layout: Layout): Holder {
  const found = tagChunks(layout);
  checkMetadataSize(spannedBytes(found));
  const spots = found.length > 0 ? found.map((chunk) => ({ chunk, lead: NO_BYTES })) : [spotForTag(layout)];
  const tags = spots.map(({ chunk }, index) =>
    openId3(file.read(chunk.start, chunk.end - chunk.start), {
      where: 'inner',
      index,
      role: 'main',
      isSole: spots.length === 1,
    }),
  );
  return {
    lists: tags.map(({ list }) => list),
    plan(edit) {
      const splices = spots.flatMap(({ chunk, lead }, index) => {
        const tag = tags[index]!.rewrite(edit);
        if (!tag) return [];
        const offset = found.length > 0 ? chunk.start - HEADER_BYTES : chunk.start;
        const header = [lead, latin1(chunk.id), (layout.isBigEndian ? uintBE : uintLE)(tag.length, 4)];
        const rebuilt = tag.length > 0 ? Buffer.concat([...header, tag, Buffer.alloc(tag.length % 2)]) : NO_BYTES;
        return difference(offset, file.read(offset, chunk.next - offset), rebuilt);
      });
      const growth = splices.reduce((sum, { remove, insert }) => sum + insert.length - remove, 0);
      return splices.length > 0 ? [...outerSizeSplices(file, layout, growth), ...splices] : [];
    },
  };
}

/** Where the outer header starts, and as much of the audio chunk's body and pad byte as the file has. */
export function audioChunkOf(file: ByteSource): Span & { headerStart: number } {
  const { start, audio } = layoutOf(file);
  return { headerStart: start, start: audio.start, end: Math.min(audio.next, file.size) };
}

function decodedChunks({ chunks, audio }: Layout): Chunk[] {
  return chunks.filter(({ id }) => ['fmt ', 'COMM', 'CHAN', audio.id].includes(id));
}

/** WAV, RF64 and AIFF. */
export const IFF: Container = {
  audio(file) {
    const layout = layoutOf(file);
    const { audio, isSound } = layout;
    const parts = decodedChunks(layout);
    return isSound ? parts : [...parts.filter((chunk) => chunk !== audio), { start: audio.start - 4, end: file.size }];
  },
  strictAudio(file) {
    const layout = layoutOf(file);
    const { audio } = layout;
    const tags = tagChunks(layout)
      .filter(({ start }) => start > audio.start)
      .map(({ start, next }) => ({ start: start - HEADER_BYTES, end: next }));
    const rest = { start: audio.start - 4, end: endBeforeTags(file, endOfChunks(file, layout)) };
    return [...decodedChunks(layout).filter((chunk) => chunk !== audio), ...without(rest, tags)];
  },
  innerTagBytes: (file) => spannedBytes(layoutOf(file).chunks.filter(({ id }) => /^(id3 |list)$/i.test(id))),
  holders(file) {
    const layout = layoutOf(file);
    const trailing = trailingTags(file, endOfChunks(file, layout));
    const outer = { ...leadingTags(file), trailing, end: trailing[0]?.start ?? file.size };
    return [tagHolder(file, layout), ...outerFollowers(file, outer)];
  },
};
