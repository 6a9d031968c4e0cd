import type { Bitstream } from './bitstream.ts';
import type { Format } from './formats.ts';
import type { GainTags, StoredGain } from './gain-tags.ts';
import type { Gain } from './gain.ts';
import type { AlbumWarning, TrackWarning } from './report.ts';
import type { Filter } from './selection.ts';

/** How a file's tags compare with those that apply would write. */
export type TagState = 'untagged' | 'needsUpdate' | 'upToDate';

export interface TrackView {
  id: number;
  path: string;
  albumId: number;
  /** The file's name where it has no title. */
  title: string;
  artist: string | null;
  albumTitle: string;
  trackNumber: number | null;
  discNumber: number | null;
  format: Format;
  offline: boolean;
  /** Why the file could not be measured. Then `audio`, `gain`, `proposed` and `state` are null. */
  error: string | null;
  /** It is listed by its tags, and not yet measured. Until it is, `audio`, `gain`, `proposed` and `state` are null. */
  measuring: boolean;
  /** Why the file may still be arriving. It is then measured, but not written. */
  unfinished: string | null;
  audio: {
    durationSeconds: number;
    sampleRate: number;
    channels: number;
    loudness: number | null;
    rangeLu: number | null;
    samplePeak: number;
    truePeak: number;
    damage: string | null;
    /** If it could not be decoded, the track gets no gain: `gain`, `proposed` and `state` are null. */
    bitstream: Bitstream | null;
    streams: number;
  } | null;
  gain: Gain | null;
  /** Null too for a single, which gets no album gain, and until the whole album is measured, as is `proposed`. */
  albumGain: Gain | null;
  offsetDb: number;
  stored: StoredGain;
  proposed: GainTags | null;
  state: TagState | null;
  warnings: TrackWarning[];
}

export interface AlbumView {
  id: number;
  /** The folder's name where it has no title. */
  title: string;
  artist: string | null;
  year: number | null;
  folder: string;
  trackCount: number;
  durationSeconds: number;
  /** Tracks that are shown together but get no album gain. */
  singles: boolean;
  /** Merged or split by the user. */
  manual: boolean;
  offline: boolean;
  loudness: number | null;
  samplePeak: number;
  truePeak: number;
  /** Null for singles, and where no track could be measured. */
  gain: Gain | null;
  offsetDb: number;
  /** How many of its tracks are not yet measured. Until that is 0 it has no loudness, peaks, gain or warnings. */
  measuring: number;
  /** The files and folders for want of which it is `incomplete`. */
  missing: string[];
  /** The album gain that the files hold while it is being measured, or keep in place of `gain` while it is incomplete. */
  keptGainDb: number | null;
  warnings: AlbumWarning[];
  /** The filters that the album passes: `upToDate` if all its tracks do, the others if one does. */
  filters: Filter[];
}

export interface FolderView {
  id: number;
  path: string;
  offline: boolean;
  trackCount: number;
}

/** Tracks counted by loudness, in bins of 1 LU. The first and last bins take all that lies beyond them. */
export interface LoudnessSpread {
  firstLufs: number;
  recorded: number[];
  withTrackGain: number[];
  withAlbumGain: number[];
}

export interface Overview {
  durationSeconds: number;
  tracks: Record<Filter, number>;
  albums: Record<Filter, number>;
  spread: LoudnessSpread;
}

export interface FolderListing {
  path: string;
  parent: string | null;
  folders: { name: string; path: string }[];
  /** The home and music folders, and the drives. */
  places: { name: string; path: string }[];
}
