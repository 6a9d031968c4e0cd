import { latin1 } from '../../tags/bytes.ts';
import { buildFrame } from '../../tags/kinds/id3/frames.ts';
import { buildTag, emptyTag } from '../../tags/kinds/id3/tag.ts';
import { LATIN1, textBody, UTF16 } from '../../tags/kinds/id3/text.ts';
import type { CopiedTags, Id3Frame, Picture } from './copied-tags.ts';
import { groupedFields, spellingOf } from './field-names.ts';
import { MUSICBRAINZ_OWNER } from './source-frames.ts';

function encodingFor(strings: string[]): number {
  return strings.some((text) => /[\u0100-\uffff]/.test(text)) ? UTF16 : LATIN1;
}

function textFrame(id: string, strings: string[], language = ''): Id3Frame {
  return { id, body: textBody(encodingFor(strings), language, strings) };
}

/** Version 2.3 has a frame for the year, and another for the day and the month. */
function oldDateFrames(id: string, date: string): Id3Frame[] {
  const [, year = date, month, day] = /^(\d{4})(?:-(\d\d)(?:-(\d\d))?)?(?!\d)/.exec(date) ?? [];
  if (id === 'TDOR') return [textFrame('TORY', [year])];
  return [textFrame('TYER', [year]), ...(day ? [textFrame('TDAT', [day + month])] : [])];
}

function framesFor(name: string, values: string[], version: number): Id3Frame[] {
  const { id3: id, custom = name } = spellingOf(name);
  if (id === 'COMM' || id === 'USLT') return [textFrame(id, ['', values.join('\n')], 'eng')];
  if (id === 'UFID') return [{ id, body: latin1(`${MUSICBRAINZ_OWNER}\0${values[0]}`) }];
  if (version === 3 && (id === 'TDRC' || id === 'TDOR')) return oldDateFrames(id, values[0]!);
  const strings = version === 3 ? [values.join('/')] : values;
  return [id ? textFrame(id, strings) : textFrame('TXXX', [custom, ...strings])];
}

/** No two pictures of a tag may have the same description, and readers do drop the second. */
function pictureFrame({ type, mimeType, description, data }: Picture, index: number, all: Picture[]): Id3Frame {
  const isFirst = all.findIndex((other) => other.description === description) === index;
  const strings = [isFirst ? description : `${description} ${index + 1}`.trim()];
  const head = textBody(encodingFor(strings), `${mimeType}\0${String.fromCharCode(type)}`, strings, true);
  return { id: 'APIC', body: Buffer.concat([head, data]) };
}

/** Version 2.3, which every player reads, unless the original's own frames are of version 2.4. */
export function id3Tag({ fields, pictures, id3: { version, frames: others } }: CopiedTags): Buffer {
  const tag = { ...emptyTag(), version };
  tag.header[3] = version;
  const frames = [
    ...[...groupedFields(fields)].flatMap(([name, values]) => framesFor(name, values, version)),
    ...others,
    ...pictures.map(pictureFrame),
  ];
  return buildTag(
    tag,
    frames.map(({ id, body }) => buildFrame(id, body, tag)),
  );
}
