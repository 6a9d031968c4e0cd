import type { ByteSource } from '../../base/byte-source.ts';
import { latin1, uintBE, uintLE } from '../../tags/bytes.ts';
import type { Splice } from '../../tags/editor.ts';
import {
  blockSpans,
  buildBlocks,
  MAX_BLOCK_BYTES,
  PADDING,
  PICTURE,
  STREAMINFO,
  VORBIS_COMMENT,
} from '../../tags/containers/flac/blocks.ts';
import { findCommentPages, replaceCommentPacket } from '../../tags/containers/ogg/comment-pages.ts';
import { commentedStreams, mainStream } from '../../tags/containers/ogg/streams.ts';
import { PADDING_BYTES } from '../../tags/edit/revision.ts';
import { type CopiedTags, type Field, OWN_ENCODER, type Picture } from './copied-tags.ts';

/** RFC 9639 §8.7. */
export const CUE_SHEET = 5;

/** Vorbis I §5.2.1, which allows only printable ASCII without `=` in a name. */
function commentList(fields: Field[]): Buffer {
  const counted = (text: string): Buffer[] => [uintLE(Buffer.byteLength(text), 4), Buffer.from(text)];
  const comments = fields.flatMap(({ name, value }) => counted(`${name.replace(/[^ -<>-}]/gu, '_')}=${value}`));
  return Buffer.concat([...counted(OWN_ENCODER), uintLE(fields.length, 4), ...comments]);
}

/** RFC 9639 §8.8. Zeros leave the picture's size and colours unstated. */
function pictureBlock({ type, mimeType, description, data }: Picture): Buffer {
  const counted = (bytes: Buffer): Buffer[] => [uintBE(bytes.length, 4), bytes];
  const texts = [mimeType, description].flatMap((text) => counted(Buffer.from(text)));
  return Buffer.concat([uintBE(type, 4), ...texts, Buffer.alloc(16), ...counted(data)]);
}

export function fitsFlac(picture: Picture): boolean {
  return pictureBlock(picture).length <= MAX_BLOCK_BYTES;
}

export function flacSplices(file: ByteSource, { fields, pictures, flacCueSheet }: CopiedTags): Splice[] {
  const spans = blockSpans(file, { start: 0, end: file.size });
  const { start, end } = spans[0]!;
  const insert = buildBlocks([
    { type: STREAMINFO, body: file.read(start, end - start) },
    { type: VORBIS_COMMENT, body: commentList(fields) },
    ...(flacCueSheet ? [{ type: CUE_SHEET, body: flacCueSheet }] : []),
    ...pictures.map((picture) => ({ type: PICTURE, body: pictureBlock(picture) })),
    { type: PADDING, body: Buffer.alloc(PADDING_BYTES) },
  ]);
  const offset = 'fLaC'.length;
  return [{ offset, remove: spans.at(-1)!.end - offset, insert }];
}

export function opusSplices(file: ByteSource, { fields, pictures }: CopiedTags): Splice[] {
  const covers = pictures.map((picture) => ({
    name: 'METADATA_BLOCK_PICTURE',
    value: pictureBlock(picture).toString('base64'),
  }));
  const stream = { start: 0, end: file.size };
  const packet = Buffer.concat([latin1('OpusTags'), commentList([...fields, ...covers])]);
  return replaceCommentPacket(
    file,
    file.size,
    findCommentPages(file, mainStream(commentedStreams(file, stream)), file.size),
    packet,
  );
}
