import type { ByteSource } from '../../../base/byte-source.ts';
import { numberBE, type Span } from '../../bytes.ts';
import { endBeforeTags } from '../outer-tags.ts';
import { unlessDamaged } from '../../refusals.ts';
import { asAtom, type Atom, descendants, type TopAtom, topAtoms } from './atoms.ts';
import { freeform } from './items.ts';
import { type Movie, offsetFields, openMovie, readAtom, sampleTables, soundTracks } from './movie.ts';

const SAMPLE_TABLES = ['stsd', 'stts', 'ctts', 'stsc', 'stsz', 'stz2'];

/** Without the dates that precede it, which taggers may touch. */
function timescale({ body }: Atom): Buffer {
  const offset = body[0] === 1 ? 20 : 12;
  return body.subarray(offset, offset + 4);
}

function trackParameters(movie: Movie, track: Atom): Uint8Array[] {
  const tables = sampleTables(track);
  const positions = tables.map((table) =>
    Float64Array.from(offsetFields(table), (field) => movie.mediaPosition(numberBE(field))!),
  );
  return [
    ...descendants(track, 'mdia', 'mdhd').map(timescale),
    ...descendants(track, 'edts', 'elst').map(({ body }) => body),
    ...SAMPLE_TABLES.flatMap((wanted) => tables.filter(({ type }) => type === wanted).map(({ body }) => body)),
    ...positions.map(({ buffer }) => new Uint8Array(buffer)),
  ];
}

/** iTunes keeps the encoder's delay among the tags, and decoders cut it off. */
function gaplessInfo(moov: Atom): Buffer[] {
  const items = (): Buffer[] =>
    descendants(moov, 'udta', 'meta', 'ilst', '----')
      .map(freeform)
      .flatMap((item) => (item?.name === 'iTunSMPB' ? item.values : []));
  return unlessDamaged(items, () => []);
}

/** With its offsets counted from its own start, so that it may move. */
function movableFragment(file: ByteSource, top: TopAtom): Buffer {
  const moof = asAtom(Buffer.from(readAtom(file, top).bytes));
  for (const field of descendants(moof, 'traf', 'tfhd').flatMap((header) => [...offsetFields(header)])) {
    field.writeBigUInt64BE(BigInt.asUintN(64, field.readBigUInt64BE(0) - BigInt(top.start)));
  }
  return moof.bytes;
}

function* media(file: ByteSource, { end }: Movie): Generator<Span | Uint8Array> {
  for (const top of topAtoms(file)) {
    if (top.type === 'mdat') yield { start: top.bodyStart, end: Math.min(top.end, file.size) };
    if (top.type !== 'moof') continue;
    yield unlessDamaged<Span | Uint8Array>(
      () => movableFragment(file, top),
      () => top,
    );
  }
  if (end < file.size) yield { start: end, end: endBeforeTags(file, end) };
}

export function mp4Audio(file: ByteSource): Iterable<Span | Uint8Array> {
  const movie = openMovie(file);
  const { moov } = movie;
  const parameters = [
    ...descendants(moov, 'mvhd').map(timescale),
    ...soundTracks(moov).flatMap((track) => trackParameters(movie, track)),
    ...descendants(moov, 'mvex', 'trex').map(({ body }) => body),
    ...gaplessInfo(moov),
  ];
  return (function* () {
    yield* parameters;
    yield* media(file, movie);
  })();
}
