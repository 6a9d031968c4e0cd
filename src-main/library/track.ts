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

export type TrackAudio = Omit<Measurement, 'histograms'> & { id: number; damage: string | null };

/** As much of a track as its gain and the state of its tags depend on. */
export interface TrackLevels {
  id: number;
  folderId: number | null;
  format: Format;
  /** Null if the file could not be measured. */
  audio: (Levels & { damage: string | null }) | null;
  stored: StoredGain;
  offsetDb: number;
}

export interface Track extends TrackLevels, TrackTags {
  path: string;
  /** The folder that counts for grouping: see `homeOf`. */
  home: string;
  /** The album title as `titleKeyOf` gives it. */
  titleKey: string;
  audio: TrackAudio | null;
  error: string | null;
  albumOffsetDb: number;
  manualGroup: number | null;
  /** The user marked the track's folder as loose singles. */
  single: boolean;
}
