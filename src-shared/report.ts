import type { GainTags } from './gain-tags.ts';

export type TrackWarning =
  | 'silent'
  | 'too-short'
  | 'damaged'
  | 'clips'
  | 'limited'
  | 'conflicting-tags'
  | 'unfinished'
  | 'bitstream'
  | 'streams';
export type AlbumWarning = 'clips' | 'limited' | 'incomplete';

/** Other programs are written against this shape: add to it, but change nothing in it. */
export interface ScanReport {
  tracks: ReportTrack[];
  albums: ReportAlbum[];
  leftOut: LeftOut[];
}

/** A file or folder that was passed over although it may be music. */
export interface LeftOut {
  path: string;
  reason: string;
}

/** For a failed track, all that would come from its audio is null. */
export interface ReportTrack {
  path: string;
  status: 'ok' | 'failed';
  error: string | null;
  warnings: TrackWarning[];
  albumId: number | null;
  /** Not decoded in this run. */
  cached: boolean;
  title: string | null;
  artist: string | null;
  duration: number | null;
  sampleRate: number | null;
  channels: number | null;
  loudness: number | null;
  range: number | null;
  maxMomentary: number | null;
  maxShortTerm: number | null;
  samplePeak: number | null;
  truePeak: number | null;
  gain: number | null;
  limitedBy: number;
  tagged: GainTags;
}

export interface ReportAlbum {
  id: number;
  title: string | null;
  artist: string | null;
  warnings: AlbumWarning[];
  /** The files and folders for want of which it is `incomplete`. */
  missing: string[];
  loudness: number | null;
  samplePeak: number;
  truePeak: number;
  gain: number;
  limitedBy: number;
}
