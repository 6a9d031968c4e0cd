// A cover can be a tenth of a song, and an edit that leaves it where it is has no need of its bytes.

import { createCipheriv } from 'node:crypto';
import { type Format, FORMATS } from '../../src-shared/formats.ts';
import type { ByteSource } from '../base/byte-source.ts';
import { type Span, textAt, uintBE } from './bytes.ts';
import { oggCrc } from './checksums.ts';
import { blockSpans, PICTURE } from './containers/flac/blocks.ts';
import { HEADER_BYTES as ATOM_HEADER_BYTES, topAtoms } from './containers/mp4/atoms.ts';
import { picturePages } from './containers/ogg/picture-pages.ts';
import { CRC_AT } from './containers/ogg/pages.ts';
import { outerTags } from './containers/outer-tags.ts';
import { MAX_TAG_BYTES, type Splice } from './editor.ts';
import { apePictures } from './kinds/ape.ts';
import { id3Pictures } from './kinds/id3/pictures.ts';
import { checkItemCount, unlessDamaged } from './refusals.ts';

/** A picture's type and description come before its data, and stay in sight. */
const KEPT_BYTES = 512;
/** Smaller covers are simply read. */
const MIN_MASK_BYTES = 8 * 1024;

/** Bytes that depend on their place, so that a cover which moves is seen to move. */
function noise({ start, end }: Span): Buffer {
  return createCipheriv('aes-128-ctr', Buffer.alloc(16), uintBE(start, 16).reverse()).update(Buffer.alloc(end - start));
}

/** The bodies of the atoms at the end of a path of types, found from headers alone. */
function atomBodies(file: ByteSource, parent: Span, [type, ...path]: string[]): Span[] {
  if (type === undefined) return [parent];
  const bodies: Span[] = [];
  for (let start = parent.start, count = 0; start + ATOM_HEADER_BYTES <= parent.end; checkItemCount(++count)) {
    const end = start + file.read(start, 4).readUInt32BE(0);
    if (end < start + ATOM_HEADER_BYTES || end > parent.end) break;
    // `meta` has a version before its children.
    const body = { start: start + ATOM_HEADER_BYTES + (type === 'meta' ? 4 : 0), end };
    if (textAt(file, start + 4, 4) === type) bodies.push(...atomBodies(file, body, path));
    start = end;
  }
  return bodies;
}

/** Only pictures that are stored as they are, and that no checksum covers. */
function plainPictures(file: ByteSource, format: Format): Span[] {
  if (format === 'mp4') {
    const moov = topAtoms(file).find(({ type }) => type === 'moov');
    const path = ['udta', 'meta', 'ilst', 'covr', 'data'];
    return moov ? atomBodies(file, { start: moov.bodyStart, end: moov.end }, path) : [];
  }
  const outer = outerTags(file);
  return [
    ...outer.leading.flatMap((tag) => id3Pictures(file, tag)),
    ...(format === 'flac' ? blockSpans(file, outer).filter(({ type }) => type === PICTURE) : []),
    ...outer.trailing.flatMap((tag) => (tag.kind === 'ape' ? apePictures(file, tag) : [])),
  ];
}

function plainMasks(file: ByteSource, format: Format): Splice[] {
  return plainPictures(file, format)
    .map(({ start, end }) => ({ start: start + KEPT_BYTES, end }))
    .filter(({ start, end }) => end - start >= MIN_MASK_BYTES && end - start <= MAX_TAG_BYTES && end <= file.size)
    .map((span) => ({ offset: span.start, remove: span.end - span.start, insert: noise(span) }));
}

/** Each is a whole page with a right checksum, and its picture is still base64. */
function oggMasks(file: ByteSource): Splice[] {
  return picturePages(file, outerTags(file).start, KEPT_BYTES).map(({ start, header, end }) => {
    const text = noise({ start, end }).toString('base64');
    const page = Buffer.concat([header, Buffer.from(text, 'latin1')], end - start);
    page.writeUInt32LE(oggCrc(page), CRC_AT);
    return { offset: start, remove: page.length, insert: page };
  });
}

/**
 * Splices that put noise in the place of the file's larger covers, and move nothing. A plan that is made from the
 * masked file holds for the real one if it moves nothing and touches no mask.
 */
export function coverMasks(file: ByteSource, format: Format): Splice[] {
  return unlessDamaged(
    () => (FORMATS[format].framing === 'ogg' ? oggMasks(file) : plainMasks(file, format)),
    () => [],
  );
}
