import type { Bitstream } from '../../src-shared/bitstream.ts';
import type { Format } from '../../src-shared/formats.ts';
import { NO_GAIN_TAGS, type StoredGain } from '../../src-shared/gain-tags.ts';
import type { Levels } from '../../src-shared/gain.ts';
import type { Measurement } from '../analysis/measurement.ts';
import type { TrackTags } from '../metadata/track-tags.ts';

export const NO_STORED_GAIN: StoredGain = {
  ...NO_GAIN_TAGS,
  conflicting: false,
  untidy: false,
  opus: null,
  soundCheckDb: null,
  bakedDb: 0,
};

/** What the decoder found besides the levels. */
interface AudioFindings {
  damage: string | null;
  bitstream: Bitstream | null;
}

export interface TrackAudio extends Omit<Measurement, 'histograms'>, AudioFindings {
  id: number;
  /** How often the audio has been measured again. */
  revision: number;
  /** The number of audio streams in the file, of which the default one was measured. */
  streams: number;
}

/** As much of a track as its gain and the state of its tags depend on. */
export interface TrackLevels {
  id: number;
  folderId: number | null;
  format: Format;
  /** Null if the file could not be measured, or is waiting to be. */
  audio: (Levels & AudioFindings) | null;
  error: string | null;
  /** Why the file may still be arriving. */
  unfinished: string | null;
  stored: StoredGain;
  offsetDb: number;
}

export interface Track extends TrackLevels, TrackTags {
  path: string;
  /** The folder that counts for grouping: see `homeOf`. */
  home: string;
  /** The album title as `titleKeyOf` gives it. */
  titleKey: string;
  /** As `discOf` and `discStemOf` give them. */
  disc: number | null;
  discStem: string | null;
  audio: TrackAudio | null;
  albumOffsetDb: number;
  manualGroup: number | null;
  /** The user marked the track's folder as loose singles. */
  single: boolean;
}

/** It has been listed by its tags, and its audio has not been read yet. */
export function isWaiting({ audio, error }: TrackLevels): boolean {
  return audio === null && error === null;
}
