import type { ByteSource } from '../../base/byte-source.ts';
import { textAt } from '../../tags/bytes.ts';
import { leadingTags } from '../../tags/containers/outer-tags.ts';
import { checkItemCount } from '../../tags/refusals.ts';
import type { Flaw, Suspect } from '../check.ts';
import { endOfZeros, endsInZeros, isDropout, MIN_HOLE_BYTES, zeroRuns } from '../zeros.ts';

/** Zeros within this many bytes of the start follow a header, and not sound. CAF pads its header to 4 KB. */
const HEADER_BYTES = 5000;
const CAF_CHUNK_HEADER_BYTES = 12;
/** A program that writes to a pipe states a size of all ones, or nearly. */
const UNKNOWN_BYTES = 2 ** 62;

function endOfCaf(file: ByteSource): number {
  for (let offset = 8, count = 0; offset + CAF_CHUNK_HEADER_BYTES <= file.size; checkItemCount(++count)) {
    const header = file.read(offset, CAF_CHUNK_HEADER_BYTES);
    offset += CAF_CHUNK_HEADER_BYTES + Number(header.readBigUInt64BE(4));
    if (header.toString('latin1', 0, 4) === 'data') return offset;
  }
  return file.size + 1;
}

/** Where DSDIFF, Wave64, Sun audio and CAF say that they end, by their first four bytes. */
const STATED_END = new Map<string, (file: ByteSource) => number>([
  ['FRM8', (file) => 12 + Number(file.read(4, 8).readBigUInt64BE(0))],
  ['riff', (file) => Number(file.read(16, 8).readBigUInt64LE(0))],
  [
    '.snd',
    (file) => {
      const header = file.read(0, 12);
      return header.readInt32BE(8) === -1 ? UNKNOWN_BYTES : header.readUInt32BE(4) + header.readUInt32BE(8);
    },
  ],
  ['caff', endOfCaf],
]);

/** Formats that are never tagged, and files of which too little has arrived to tell the format. */
export function checkOther(suspect: Suspect): Flaw | null {
  const { file, stream } = suspect;
  const tagsEnd = leadingTags(file).leading.at(-1)?.end ?? 0;
  if (endOfZeros(file, tagsEnd, tagsEnd + MIN_HOLE_BYTES) === tagsEnd + MIN_HOLE_BYTES) return 'holes';
  const statedEnd = STATED_END.get(textAt(file, 0, 4))?.(file);
  if (statedEnd === undefined) return suspect.isSparse && endsInZeros(file, stream) ? 'holes' : null;
  if (statedEnd > file.size && statedEnd < UNKNOWN_BYTES) return 'cut';
  const data = { start: HEADER_BYTES, end: stream.end };
  return zeroRuns(file, data).some((run) => isDropout(suspect, data, run)) ? 'holes' : null;
}
