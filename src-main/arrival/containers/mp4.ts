import { hasText, numberBE, type Span } from '../../tags/bytes.ts';
import { type Atom, descendants, HEADER_BYTES, type TopAtom, topAtoms } from '../../tags/containers/mp4/atoms.ts';
import { offsetFields, readAtom, sampleTables } from '../../tags/containers/mp4/movie.ts';
import type { Flaw, Suspect } from '../check.ts';
import {
  blanksHeader,
  endOfZeros,
  endsInZeros,
  hasInnerDropout,
  isDropout,
  MIN_HOLE_BYTES,
  zeroRuns,
} from '../zeros.ts';

/** Codecs whose every sample starts with a header, so that none can start with a run of zeros. */
const FRAMED_CODECS = ['mp4a', 'alac', 'Opus', 'fLaC', 'ac-3', 'ec-3', '.mp3', 'drms', 'enca'];

function tableOf(track: Atom, ...types: string[]): Atom | undefined {
  return sampleTables(track).find(({ type }) => types.includes(type));
}

function isFramed(track: Atom): boolean {
  const description = tableOf(track, 'stsd')?.body;
  return description !== undefined && FRAMED_CODECS.some((codec) => hasText(description, 12, codec));
}

function chunkOffsets(track: Atom): number[] {
  const table = tableOf(track, 'stco', 'co64');
  return table ? Array.from(offsetFields(table), numberBE) : [];
}

/** Where each sample lies in the file (ISO 14496-12 §8.7.3 to §8.7.5). */
function* samplesOf(track: Atom, fileBytes: number): Generator<Span> {
  const [sizes, runs] = [tableOf(track, 'stsz')?.body, tableOf(track, 'stsc')?.body];
  if (!sizes || !runs) return;
  const [fixedBytes, runCount] = [sizes.readUInt32BE(4), runs.readUInt32BE(4)];
  // A damaged count must not keep the loop going for longer than the file could bear out.
  const count = Math.min(sizes.readUInt32BE(8), fileBytes);
  let [sample, run] = [0, 0];
  for (const [chunk, offset] of chunkOffsets(track).entries()) {
    while (run + 1 < runCount && runs.readUInt32BE(8 + 12 * (run + 1)) <= chunk + 1) run++;
    const chunkEnd = Math.min(count, sample + runs.readUInt32BE(12 + 12 * run));
    for (let start = offset; sample < chunkEnd; sample++) {
      const end = start + (fixedBytes || sizes.readUInt32BE(12 + 4 * sample));
      yield { start, end };
      start = end;
    }
  }
}

/** What follows the last whole atom may be the start of another, or a hole where its header should be. */
function flawBehindAtoms({ file, stream }: Suspect, atoms: TopAtom[]): Flaw | null {
  const last = atoms.at(-1);
  const end = last?.end ?? 0;
  if (end > file.size) return 'cut';
  const has = (wanted: string): boolean => atoms.some(({ type }) => type === wanted);
  const lacksAtom = !has('moov') || !has('mdat') || last?.type === 'moof';
  if (end >= stream.end) return lacksAtom ? 'cut' : null;
  const zerosEnd = endOfZeros(file, end, stream.end);
  if (zerosEnd - end >= HEADER_BYTES) {
    const isAmidFragments = has('moof') && !has('mfra') && zerosEnd - end >= MIN_HOLE_BYTES;
    return lacksAtom || isAmidFragments ? 'holes' : null;
  }
  const isAtomBegun = /^\0.{3}[a-z]{4}$/s.test(file.read(end, HEADER_BYTES).toString('latin1'));
  return lacksAtom || isAtomBegun ? 'cut' : null;
}

function hasHoleInMedia(suspect: Suspect, track: Atom, media: Span[]): boolean {
  const { file } = suspect;
  const found = media.flatMap((span) => Array.from(zeroRuns(file, span), (run) => ({ span, run })));
  if (!isFramed(track)) return found.some(({ span, run }) => isDropout(suspect, span, run));
  // The samples of fragments are in no table here, and fill their media data.
  if (chunkOffsets(track).length === 0) return found.length > 0;
  // Media data may have unused room, so only the zeros that lie in samples count.
  const runs = found.map(({ run }) => run);
  const starts = samplesOf(track, file.size).map(({ start }) => start);
  return (
    blanksHeader(runs, starts) || found.some(({ span, run }) => run.end < span.end && isDropout(suspect, span, run))
  );
}

export function checkMp4(suspect: Suspect): Flaw | null {
  const { file } = suspect;
  const atoms = [...topAtoms(file)];
  const flaw = flawBehindAtoms(suspect, atoms);
  const top = atoms.find(({ type }) => type === 'moov');
  if (flaw || !top) return flaw;
  const moov = readAtom(file, top);
  const track = descendants(moov, 'trak').find((each) =>
    descendants(each, 'mdia', 'hdlr').some(({ body }) => hasText(body, 8, 'soun')),
  );
  if (!track) return endsInZeros(file, top) ? 'holes' : null;
  const media = atoms.filter(({ type }) => type === 'mdat').map(({ bodyStart, end }) => ({ start: bodyStart, end }));
  // Media data that has no size of its own runs to the end of the file, wherever that is.
  if (media.at(-1)!.end === file.size && isFramed(track)) {
    if (samplesOf(track, file.size).some(({ end }) => end > file.size)) return 'cut';
  }
  const covers = descendants(moov, 'udta', 'meta', 'ilst', 'covr').map(({ bytes }) => {
    const start = top.start + bytes.byteOffset - moov.bytes.byteOffset;
    return { start, end: start + bytes.length };
  });
  return hasHoleInMedia(suspect, track, media) || covers.some((cover) => hasInnerDropout(suspect, cover))
    ? 'holes'
    : null;
}
