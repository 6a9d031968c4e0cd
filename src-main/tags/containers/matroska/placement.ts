import type { ByteSource } from '../../../base/byte-source.ts';
import { NO_BYTES, numberBE, type Span } from '../../bytes.ts';
import { difference } from '../../edit/difference.ts';
import type { Splice } from '../../editor.ts';
import { damage, refusal } from '../../refusals.ts';
import { PADDING_BYTES } from '../../edit/revision.ts';
import {
  buildElement,
  childrenOf,
  contentOf,
  type Element,
  fitInto,
  ID,
  numberIn,
  rebuildElement,
  sizeBytes,
  unsigned,
  voidHeader,
} from './ebml.ts';
import { type Outline, type Part, readPart } from './segment.ts';

const NO_ROOM = 'The Matroska file has no room to point to new tags. Remux it with mkvmerge, which leaves some.';

/** A part with the Void elements that follow it. */
function roomOf({ parts }: Outline, part: Part): Span {
  const after = parts.slice(parts.indexOf(part) + 1);
  const end = after.find(({ id }) => id !== ID.void)?.start ?? parts.at(-1)!.end;
  return { start: part.start, end };
}

/** What is left of the old element is zeroed, so that no stale gain can be found in it. Null if there is no room. */
function overwrite(file: ByteSource, outline: Outline, part: Part, element: Buffer): Splice[] | null {
  const room = roomOf(outline, part);
  const fitted = fitInto(element, room.end - room.start);
  if (!fitted) return null;
  const length = Math.max(fitted.length, part.end - part.start);
  return difference(part.start, file.read(part.start, length), Buffer.concat([fitted], length));
}

function seekTarget(seek: Element, { start }: Outline): number {
  return seek.id === ID.seek ? start + numberIn(seek, ID.seekPosition, -1) : -1;
}

function isForTags(seek: Element): boolean {
  return seek.id === ID.seek && numberBE(childrenOf(seek, ID.seekId)[0]?.body ?? NO_BYTES) === ID.tags;
}

/** Points the seek heads away from tags at `from`, and to tags at `to`. Either may be absent. */
function repoint(file: ByteSource, outline: Outline, from: number | undefined, to: number | undefined): Splice[] {
  const heads = outline.parts
    .filter(({ id }) => id === ID.seekHead)
    .map((part) => ({ part, head: readPart(file, part) }));
  const isStale = (seek: Element): boolean => isForTags(seek) && seekTarget(seek, outline) === from;
  const home = heads.find(({ head }) => contentOf(head).some(isStale)) ?? heads[0];
  if (!home && to !== undefined) throw refusal(NO_ROOM);
  return heads.flatMap((each) => {
    const seeks = contentOf(each.head);
    const kept = seeks.filter((seek) => !isStale(seek)).map(({ bytes }) => bytes);
    const position =
      each === home && to !== undefined ? buildElement(ID.seekPosition, [unsigned(to - outline.start)]) : null;
    if (position) kept.push(buildElement(ID.seek, [buildElement(ID.seekId, [unsigned(ID.tags)]), position]));
    else if (kept.length === seeks.length) return [];
    const splices = overwrite(file, outline, each.part, rebuildElement(each.head, kept));
    if (!splices) throw refusal(NO_ROOM);
    return splices;
  });
}

/** Whether anything from `offset` on is found by its position, and so must not move. */
function isPinned(file: ByteSource, outline: Outline, offset: number): boolean {
  return outline.parts.some((part) => {
    if (part.id === ID.cues) return outline.parts.some(({ id, end }) => id === ID.cluster && end > offset);
    return (
      part.id === ID.seekHead && contentOf(readPart(file, part)).some((seek) => seekTarget(seek, outline) >= offset)
    );
  });
}

/** Puts the element and some free space in the place of `room`, which moves all that follows. */
function grow(file: ByteSource, outline: Outline, room: Span, element: Buffer): Splice[] {
  const { header, headerStart, start } = outline;
  if (!outline.isWhole) throw damage('its Matroska segment is broken or cut short, and has no room for tags');
  const bytes = Buffer.concat([element, voidHeader(PADDING_BYTES)], element.length + PADDING_BYTES);
  const splices = difference(room.start, file.read(room.start, room.end - room.start), bytes);
  if (header.size === null) return splices;
  // Positions count from the segment's body, so its size may take more bytes than it did.
  const sizeStart = headerStart + header.idBytes;
  const size = sizeBytes(header.size + bytes.length - (room.end - room.start), start - sizeStart);
  return [...difference(sizeStart, file.read(sizeStart, start - sizeStart), size), ...splices];
}

/**
 * Writes a Tags element in the place of `old`, or as a new one. It goes into its own room if it fits, grows where it
 * is if nothing that would move is pointed to, and otherwise goes to the end of the segment and leaves a Void element.
 */
export function placeTags(file: ByteSource, outline: Outline, old: Part | undefined, element: Buffer): Splice[] {
  if (outline.parts[0]?.id === ID.crc32) {
    throw refusal('The Matroska file has a checksum over all of its audio and tags.');
  }
  const inPlace = old && overwrite(file, outline, old, element);
  if (inPlace) return element.length > 0 ? inPlace : [...inPlace, ...repoint(file, outline, old.start, undefined)];

  const audioStart = outline.parts.find(({ id }) => id === ID.cluster)?.start ?? outline.end;
  const room = old ? roomOf(outline, old) : { start: audioStart, end: audioStart };
  if (!isPinned(file, outline, room.end)) return grow(file, outline, room, element);
  return [
    ...repoint(file, outline, old?.start, outline.end),
    ...(old ? overwrite(file, outline, old, NO_BYTES)! : []),
    ...grow(file, outline, { start: outline.end, end: outline.end }, element),
  ];
}
