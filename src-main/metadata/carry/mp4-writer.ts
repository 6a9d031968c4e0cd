import type { ByteSource } from '../../base/byte-source.ts';
import { latin1, uintBE } from '../../tags/bytes.ts';
import type { Splice } from '../../tags/editor.ts';
import { asAtom, buildAtom, contentsOf, rebuildAtom, topAtoms } from '../../tags/containers/mp4/atoms.ts';
import { damage } from '../../tags/refusals.ts';
import type { CopiedTags } from './copied-tags.ts';
import { groupedFields, spellingOf } from './field-names.ts';
import { APPLE_OWNER } from './source-items.ts';

/** QuickTime's well-known types. */
const DataType = { binary: 0, text: 1, jpeg: 13, integer: 21 } as const;
const PICTURE_TYPES: Record<string, number> = { 'image/gif': 12, 'image/png': 14, 'image/bmp': 27 };
const NO_FLAGS = Buffer.alloc(4);

function data(type: number, ...parts: Buffer[]): Buffer {
  return buildAtom('data', uintBE(type, 4), NO_FLAGS, ...parts);
}

/** For the items that hold numbers. Null if the text is none, such as the track `A1` of a record. */
function numberData(type: string, text: string): Buffer | null {
  const [, number, total = '0'] = /^(\d{1,4})(?:\.\d+)?(?:\s*\/\s*(\d{1,4}))?$/.exec(text.trim()) ?? [];
  if (number === undefined) return null;
  if (type === 'cpil' || type === 'tmpo')
    return data(DataType.integer, uintBE(Number(number), type === 'cpil' ? 1 : 2));
  const words = [0, Number(number), Number(total), ...(type === 'trkn' ? [0] : [])];
  return data(DataType.binary, ...words.map((word) => uintBE(word, 2)));
}

function itemFor(name: string, values: string[]): Buffer {
  const { mp4: type, custom = name } = spellingOf(name);
  const texts = values.map((value) => data(DataType.text, Buffer.from(value)));
  if (type && !/^(trkn|disk|cpil|tmpo)$/.test(type)) return buildAtom(type, ...texts);
  const number = type && numberData(type, values[0]!);
  if (number) return buildAtom(type, number);
  const owner = buildAtom('mean', NO_FLAGS, latin1(APPLE_OWNER));
  return buildAtom('----', owner, buildAtom('name', NO_FLAGS, Buffer.from(custom)), ...texts);
}

/** ffmpeg writes the movie atom behind the audio, so it can grow without moving any. */
export function mp4Splices(file: ByteSource, { fields, pictures, mp4Items }: CopiedTags): Splice[] {
  const last = [...topAtoms(file)].at(-1);
  if (last?.type !== 'moov') throw damage('the encoder did not finish it');
  const covers = pictures.map((picture) => data(PICTURE_TYPES[picture.mimeType] ?? DataType.jpeg, picture.data));
  const items = [
    ...[...groupedFields(fields)].map(([name, values]) => itemFor(name, values)),
    ...mp4Items,
    ...(covers.length > 0 ? [buildAtom('covr', ...covers)] : []),
  ];
  const handler = buildAtom('hdlr', Buffer.alloc(8), latin1('mdirappl'), Buffer.alloc(9));
  const userData = buildAtom('udta', buildAtom('meta', NO_FLAGS, handler, buildAtom('ilst', Buffer.concat(items))));
  const movie = asAtom(file.read(last.start, last.end - last.start));
  const kept = contentsOf(movie).atoms.filter(({ type }) => type !== 'udta');
  const insert = rebuildAtom(movie, [...kept.map(({ bytes }) => bytes), userData]);
  return [{ offset: last.start, remove: movie.bytes.length, insert }];
}
