import type { GainField, GainTags } from '../../src-shared/gain-tags.ts';
import type { Settings } from '../../src-shared/settings.ts';
import type { ByteSource } from '../base/byte-source.ts';
import type { Span } from './bytes.ts';

/** Offsets count in the file as it is before any splice. A plan's splices are in order and do not overlap. */
export interface Splice {
  offset: number;
  remove: number;
  insert: Uint8Array;
}

/** A gain field with all that its editor needs to put it back as it was. Plain JSON, since the journal stores it. */
export interface SpelledField extends GainField {
  /** Base64. Only the editor knows its meaning. */
  raw: string;
}

export type TagStyle = Pick<Settings, 'opus' | 'keyCase' | 'soundCheck'>;

export type GainEdit =
  /** Leaves one copy of each key, removes those that are null, and brings the older places into line. */
  | {
      kind: 'set';
      tags: GainTags;
      style: TagStyle;
      /** Gains that carry a manual offset, for the places that have an originator code. */
      byUser?: { track: boolean; album: boolean };
      bake?: Bake;
    }
  /** Removes or empties all gain. The records of bakes stay, and so does Sound Check while its setting is `keep`. */
  | { kind: 'clear'; style: TagStyle }
  /** Makes `read` give these fields again, in a file whose other tags may have changed since they were read. */
  | { kind: 'restore'; fields: SpelledField[] };

/** A shift that was just made to the audio, and that the file's record of bakes is to take in. */
export interface Bake {
  steps: number;
  /** For MP3: the range of the whole album after the shift. */
  albumRange?: StepRange;
  /** For Opus and Vorbis: the steps that were baked before this shift, if the journal knows of some that the file has no record of. */
  heldSteps?: number;
}

/** The lowest and highest `global_gain` of MP3 audio. */
export interface StepRange {
  min: number;
  max: number;
}

export interface Shift extends Iterable<Splice> {
  /** For splices that are slow to make: the same, but it may leave out those that end before this offset. */
  from?(offset: number): Iterator<Splice>;
}

/** Changes the level of the coded audio itself, without loss. */
export interface Baker {
  stepDb: number;
  /** The steps that the file's own records say were added so far. It refuses a file whose bake cannot be reversed. */
  bakedSteps(file: ByteSource): number;
  /** The same from fields that are read already, without the check, which may read the whole file. */
  recordedSteps(file: ByteSource, fields: GainField[]): number;
  range?(file: ByteSource): StepRange;
  /** For a format that can take only some numbers of steps: the nearest of them, rounding up only as far as `most`. */
  nearest?(file: ByteSource, steps: number, most: number): number;
  /**
   * Splices that keep the file's size, made lazily since a long file has millions. Shifting the result by `-steps`
   * gives the first bytes again; where it would not, this refuses.
   */
  shift(file: ByteSource, steps: number): Shift;
}

/** Every method either succeeds or throws a `refused` Problem that says why, whatever bytes it is given. */
export interface GainEditor {
  /**
   * The bytes that decide what a decoder gives: the coded audio and its parameters, and nothing that a tagger (this or
   * any other) changes. They come as spans of the file, or as bytes that are valid only until the next are asked for.
   */
  audio(file: ByteSource): Iterable<Span | Uint8Array>;
  /**
   * The same, without the few tags that `audio` takes in: a video stream's comments in Ogg, and the tags behind the
   * audio of a WAV or AIFF file with stray bytes. `audio` cannot leave them out, since fingerprints are stored.
   */
  strictAudio(file: ByteSource): Iterable<Span | Uint8Array>;
  /** The size of the file's tags, with their covers and padding. */
  tagBytes(file: ByteSource): number;
  /** The place that players read first comes first. */
  read(file: ByteSource): SpelledField[];
  /**
   * Empty when the file is already as wanted. Where padding allows, each splice inserts as much as it removes. Where a
   * cover has to move it stays out of the splices, so they may differ in length and still add up to the same size.
   */
  plan(file: ByteSource, edit: GainEdit): Splice[];
  baker?: Baker;
}

/** The limit that users are told of. A write holds several copies of the tags in memory, most of them in its readers. */
export const MAX_TAG_BYTES = 32 * 1024 * 1024;
/** The most that a parser reads. It is higher for the indexes of long MP4 files, and to undo earlier writes to large tags. */
export const MAX_METADATA_BYTES = 256 * 1024 * 1024;
