import { tagLength, HEADER_BYTES as ID3_HEADER_BYTES } from '../tags/kinds/id3/tag.ts';
import type { Flaw, Suspect } from './check.ts';
import { endsInZeros } from './zeros.ts';

const APE_HEADER_BYTES = 32;
const V1_BYTES = 128;

/** Whether the bytes are the magic word, or as much of it as there are bytes. */
export function beginsLike(bytes: Buffer, magic: string): boolean {
  return bytes.length > 0 && magic.startsWith(bytes.toString('latin1', 0, magic.length));
}

/** Looks behind the audio for a tag that has a beginning and no end. Tags that are whole lie outside the stream. */
export function flawBehindAudio({ file, stream }: Suspect, audioEnd: number): Flaw | null {
  if (stream.end < file.size) return null;
  const head = file.read(audioEnd, APE_HEADER_BYTES);
  const left = file.size - audioEnd;
  if (beginsLike(head, 'APETAGEX')) {
    const length = APE_HEADER_BYTES + (head.length < APE_HEADER_BYTES ? 0 : head.readUInt32LE(12));
    if (left < length) return 'cut';
    if (endsInZeros(file, { start: audioEnd, end: audioEnd + length })) return 'holes';
    // An ID3v1 tag may follow a whole APE tag.
    return left < length + V1_BYTES && beginsLike(file.read(audioEnd + length, 3), 'TAG') ? 'cut' : null;
  }
  if (beginsLike(head, 'ID3')) return left < Math.max(ID3_HEADER_BYTES, tagLength(head)) ? 'cut' : null;
  return beginsLike(head, 'LYRICSBEGIN') || (beginsLike(head, 'TAG') && left < V1_BYTES) ? 'cut' : null;
}
