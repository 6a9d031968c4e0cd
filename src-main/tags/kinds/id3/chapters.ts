import { NO_BYTES, totalLength } from '../../bytes.ts';
import { buildFrame, type Dialect, frameBody, frameId } from './frames.ts';
import { frameLengths } from './tag.ts';

/** A chapter's start and end, as times and as offsets. */
const POSITION_BYTES = 16;

/** A `CHAP` frame (ID3v2 Chapter Frame Addendum §3.1), which has frames of its own. */
export interface Chapter {
  /** The element ID, which is unique within the tag. */
  name: string;
  frames: Buffer[];
  /** How `frames` are encoded. */
  dialect: Dialect;
  /** The `CHAP` frame with other frames in it, for the same tag or for one of the dialect `into`. */
  rebuild(frames: Buffer[], into?: Dialect): Buffer;
}

/** Null for any other frame. */
export function chapterOf(frame: Buffer, outer: Dialect): Chapter | null {
  const body = frameId(frame, outer) === 'CHAP' ? frameBody(frame, outer) : null;
  const nameEnd = body?.indexOf(0) ?? -1;
  if (!body || nameEnd < 0) return null;
  const dialect = { ...outer, unsynchronised: false };
  const lead = body.subarray(0, nameEnd + 1 + POSITION_BYTES);
  let position = lead.length;
  const frames = frameLengths(body.subarray(position), dialect).lengths.map((length) =>
    body.subarray(position, (position += length)),
  );
  const rest = body.subarray(lead.length + totalLength(frames));
  return {
    name: body.toString('latin1', 0, nameEnd),
    frames,
    dialect,
    rebuild(kept, into) {
      const translated = (inner: Buffer): Buffer =>
        into
          ? buildFrame(frameId(inner, dialect), frameBody(inner, dialect) ?? NO_BYTES, {
              ...into,
              unsynchronised: false,
            })
          : inner;
      return buildFrame('CHAP', Buffer.concat([lead, ...kept.map(translated), rest]), into ?? outer);
    },
  };
}
