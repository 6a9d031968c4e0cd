/** Gains are in dB on ReplayGain's scale, whatever unit the file uses, and peaks are linear. Null means absent. */
export interface GainTags {
  trackGain: number | null;
  trackPeak: number | null;
  albumGain: number | null;
  albumPeak: number | null;
}

export const NO_GAIN_TAGS: GainTags = { trackGain: null, trackPeak: null, albumGain: null, albumPeak: null };

export type GainPlace =
  'id3v2' | 'rva2' | 'rgad' | 'lame' | 'apev2' | 'musepack' | 'vorbis' | 'r128' | 'mp4' | 'asf' | 'matroska';

/**
 * - `reference`: REPLAYGAIN_REFERENCE_LOUDNESS.
 * - `soundCheck`: Apple's iTunNORM.
 * - `bake`: a record of gain that was baked into the audio.
 * - `chapter`: a gain or peak of one chapter, which is not the file's.
 * - `otherStream`: a gain or peak of an audio stream that is not the measured one.
 */
export type GainSlot = keyof GainTags | 'reference' | 'soundCheck' | 'bake' | 'chapter' | 'otherStream';

/** One value that bears on gain, as a file holds it. */
export interface GainField {
  place: GainPlace;
  slot: GainSlot;
  /** As spelled in the file, or a name for a binary field. */
  key: string;
  /** As spelled in the file, or a rendering of a binary field. */
  text: string;
  /** In the units of `GainTags` (dB for `soundCheck`). Null if the text is no number. */
  value: number | null;
  /** Where the field is, if not in a tag of the whole file: such as `chapter 2`, `stream 3` or `link 2`. */
  part?: string;
}

/** What a file's gain fields amount to. The four values are those of the place that players read first. */
export interface StoredGain extends GainTags {
  /** Two fields give different values for one thing, by more than their precision explains. */
  conflicting: boolean;
  /** Something that apply would remove or mend: a duplicate, a reference loudness, a value that is no number. */
  untidy: boolean;
  /** For Opus: the kinds of key that the file has. */
  opus: 'r128' | 'replaygain' | 'both' | null;
  soundCheckDb: number | null;
  /** The gain that the file's record of a bake says is in the audio itself. An Opus encoder's own gain does not count. */
  bakedDb: number;
}

export interface FieldChange {
  place: GainPlace;
  key: string;
  before: string | null;
  after: string | null;
  part?: string;
}
