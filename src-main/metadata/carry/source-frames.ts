import type { ITag } from 'music-metadata';
import type { Format } from '../../../src-shared/formats.ts';
import type { ByteSource } from '../../base/byte-source.ts';
import { ID3_STREAM } from '../../tags/containers/bare-streams.ts';
import { DSF } from '../../tags/containers/dsf.ts';
import type { Container } from '../../tags/edit/holder.ts';
import { frameBody, frameId } from '../../tags/kinds/id3/frames.ts';
import { decodeStrings } from '../../tags/kinds/id3/text.ts';
import { IFF } from '../../tags/containers/iff/container.ts';
import type { CopiedTags, Id3Frame } from './copied-tags.ts';
import { isStale, knownName } from './field-names.ts';

const CONTAINERS: Partial<Record<Format, Container>> = { wav: IFF, rf64: IFF, aiff: IFF, dsf: DSF };
/** Volume, equalization, and positions and sizes in the old stream. */
const STALE_FRAMES = /^(RVA[D2]|XRVA|RGAD|EQU[A2]|MLLT|SEEK|ASPI|AENC|RBUF|POSS|TSIZ|TFLT|TLEN)$/;
export const MUSICBRAINZ_OWNER = 'http://musicbrainz.org';

export interface SourceFrames {
  version: number;
  frames: Id3Frame[];
}

/** The frames of a file's first ID3v2 tag. */
export function readFrames(file: ByteSource, format: Format): SourceFrames {
  const lists = (CONTAINERS[format] ?? ID3_STREAM).holders(file).flatMap((holder) => holder.lists);
  const { form = '3', entries = [] } = lists.find(({ id }) => id.includes('id3v2')) ?? {};
  const dialect = { version: parseInt(form), unsynchronised: form.includes('u'), plainSizes: form.includes('p') };
  const frames = entries.flatMap(({ bytes }) => {
    const body = frameBody(bytes, dialect);
    return body?.length ? [{ id: frameId(bytes, dialect), body }] : [];
  });
  return { version: dialect.version, frames };
}

function stringsOf({ body }: Id3Frame, start = 1): string[] {
  return decodeStrings(body[0]!, body.subarray(start)).split('\0');
}

/**
 * The text frames, in the shape that music-metadata gives them. Its own reading cuts them at each slash, which would
 * make two artists of AC/DC. It does know the genres that are given by number.
 */
export function textTags({ frames }: SourceFrames): ITag[] {
  return frames
    .filter(({ id }) => id.startsWith('T'))
    .flatMap((frame) => {
      const strings = stringsOf(frame);
      const id = /^TXXX?$/.test(frame.id) ? `TXXX:${strings.shift()}` : frame.id;
      if (knownName(id) === 'GENRE' && strings.some((genre) => /^(\d+$|\(\w+\))/.test(genre))) return [];
      return strings.filter(Boolean).map((value) => ({ id, value }));
    });
}

/** The owner or the description by which a frame says what it is for. */
function labelOf(frame: Id3Frame): string {
  const { id, body } = frame;
  if (id === 'COMM' || id === 'USLT') return stringsOf(frame, 4)[0]!;
  if (id === 'GEOB') return stringsOf(frame, body.indexOf(0, 1) + 1)[1] ?? '';
  return id === 'PRIV' || id === 'UFID' ? body.toString('latin1', 0, body.indexOf(0)) : '';
}

/** The frames that become neither a field nor a picture. Those of version 2.2 do not fit into a later tag. */
export function otherFrames({ version, frames }: SourceFrames): CopiedTags['id3'] {
  const isOther = (frame: Id3Frame): boolean => {
    const label = labelOf(frame);
    if (STALE_FRAMES.test(frame.id) || isStale(label) || label === MUSICBRAINZ_OWNER) return false;
    return label !== '' || !(knownName(frame.id) || /^(TXXX|TDAT|APIC)$/.test(frame.id));
  };
  return { version: version === 4 ? 4 : 3, frames: version === 2 ? [] : frames.filter(isOther) };
}
