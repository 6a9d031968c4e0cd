/** One value of a text tag, under the name that Vorbis comments give it. A name may occur several times. */
export interface Field {
  name: string;
  value: string;
}

export interface Picture {
  /** As ID3v2 and FLAC number them. */
  type: number;
  mimeType: string;
  description: string;
  data: Buffer;
}

export interface Id3Frame {
  id: string;
  body: Buffer;
}

/** An original's tags, without all that held only for its level and its encoding. */
export interface CopiedTags {
  fields: Field[];
  /** The front cover comes first. */
  pictures: Picture[];
  /** What has no counterpart in other kinds of tag, such as ratings and cue points, is kept in a tag of its own kind. */
  id3: { version: 3 | 4; frames: Id3Frame[] };
  mp4Items: Buffer[];
  flacCueSheet: Buffer | null;
}

/** Every copy names this as its encoder, by which a later export knows that it is no original. */
export const OWN_ENCODER = 'Evengain';
