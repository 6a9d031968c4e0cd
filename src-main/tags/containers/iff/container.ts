import type { ByteSource } from '../../../base/byte-source.ts';
import { chunksOfParts, latin1, NO_BYTES, type Span, uintBE, uintLE } from '../../bytes.ts';
import { difference } from '../../edit/difference.ts';
import type { Splice } from '../../editor.ts';
import type { Container, Holder } from '../../edit/holder.ts';
import { openId3 } from '../../kinds/id3/open.ts';
import { outerId3Holders } from '../outer-holders.ts';
import { endBeforeTags, leadingTags } from '../outer-tags.ts';
import { checkMetadataSize, damage, refusal } from '../../refusals.ts';
import { type Chunk, HEADER_BYTES, type Iff, readIff } from './chunks.ts';

const MAX_SIZE = 0xffffffff;
/** More than this of unexplained bytes behind the chunks are taken for audio that its size leaves out. */
const MAX_STRAY_BYTES = 1024;

interface Layout extends Iff {
  audio: Chunk;
  /** False if the audio may go on beyond its chunk, or ends early. */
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
function outerSizeSplices(file: ByteSource, { start, size, chunks, isBigEndian }: Layout, growth: number): Splice[] {
  const walked = chunks.at(-1)!.next - start - HEADER_BYTES;
  const value = (size.value > walked && start + HEADER_BYTES + size.value <= file.size ? size.value : walked) + growth;
  if (size.width === 4 && value > MAX_SIZE) {
    throw refusal('A tag would take the file beyond the 4 GB that its format allows.');
  }
  return difference(
    size.offset,
    file.read(size.offset, size.width),
    (isBigEndian ? uintBE : uintLE)(value, size.width),
  );
}

/** A new tag goes last, except after an empty audio chunk, which decoders take to run to the end of the file. */
function spotForTag({ chunks, audio, magic }: Layout): { chunk: Chunk; lead: Buffer } {
  const last = chunks.at(-1)!;
  const isEmpty = audio.end === audio.start;
  const offset = isEmpty ? audio.start - HEADER_BYTES : last.next;
  const lacksPad = !isEmpty && (last.next - last.start) % 2 === 1;
  return {
    chunk: { id: magic === 'FORM' ? 'ID3 ' : 'id3 ', start: offset, end: offset, next: offset },
    lead: Buffer.alloc(lacksPad ? 1 : 0),
  };
}

function tagHolder(file: ByteSource): Holder {
  const layout = layoutOf(file);
  const found = layout.chunks.filter(({ id }) => id.toLowerCase() === 'id3 ');
  checkMetadataSize(found.reduce((sum, { start, end }) => sum + end - start, 0));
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
        if (!layout.isSound) throw damage('the size of its audio chunk is wrong, so a tag could land in the audio');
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

/** WAV, RF64 and AIFF. */
export const IFF: Container = {
  audio(file) {
    const { chunks, audio, isSound } = layoutOf(file);
    const parts = chunks.filter(({ id }) => ['fmt ', 'COMM', 'CHAN', audio.id].includes(id));
    return chunksOfParts(
      file,
      isSound ? parts : [...parts.filter((chunk) => chunk !== audio), { start: audio.start - 4, end: file.size }],
    );
  },
  holders: (file) => [
    tagHolder(file),
    // What looks like a trailing tag may lie within the last chunk.
    ...outerId3Holders(file, { ...leadingTags(file), trailing: [], end: file.size }, 'follower'),
  ],
};
