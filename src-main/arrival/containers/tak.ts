import { checkItemCount } from '../../tags/refusals.ts';
import type { Flaw, Suspect } from '../check.ts';
import { flawBehindAudio } from '../cut-tag.ts';
import { hasZeroRun } from '../zeros.ts';

const BLOCK_HEADER_BYTES = 4;
const END_OF_METADATA = 0;
/** This block holds the offset of the last frame in five bytes, and its length in three. Early encoders wrote none. */
const LAST_FRAME = 7;

export function checkTak(suspect: Suspect): Flaw | null {
  const { file, stream } = suspect;
  let start = stream.start + 4;
  let audioBytes: number | undefined;
  for (let type, count = 0; type !== END_OF_METADATA; checkItemCount(++count)) {
    const block = file.read(start, BLOCK_HEADER_BYTES + 8);
    if (block.length < BLOCK_HEADER_BYTES + 8) return 'cut';
    type = block[0]! & 0x7f;
    if (type === LAST_FRAME) audioBytes = block.readUIntLE(4, 5) + block.readUIntLE(9, 3);
    start += BLOCK_HEADER_BYTES + block.readUIntLE(1, 3);
  }
  const end = audioBytes === undefined ? stream.end : start + audioBytes;
  if (end > stream.end) return 'cut';
  return hasZeroRun(file, { start, end }) ? 'holes' : flawBehindAudio(suspect, end);
}
