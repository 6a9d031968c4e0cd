import { holdsSoundCheck } from '../../src-shared/formats.ts';
import { NO_GAIN_TAGS, type GainTags } from '../../src-shared/gain-tags.ts';
import { gainFor, type Gain, type Levels } from '../../src-shared/gain.ts';
import type { SettingsInvalidating } from '../../src-shared/setting-values.ts';
import type { TagState } from '../../src-shared/views.ts';
import type { PooledLevels } from '../analysis/album.ts';
import type { TrackLevels } from './track.ts';

/** A setting that is read here must say so, or the lists would not follow it. */
type Settings = SettingsInvalidating<'levels'>;

export type AlbumTags = Pick<GainTags, 'albumGain' | 'albumPeak'>;

/** All that an album's gain depends on, besides the settings. */
export interface AlbumBasis {
  /** For each value of the `albumLevel` setting. */
  levels: Record<Settings['albumLevel'], Levels>;
  /** False for singles, and where no track could be measured. */
  hasGain: boolean;
  singles: boolean;
  offsetDb: number;
  /** How many of its tracks have yet to be measured. */
  waiting: number;
  /** The files and folders that are or may be part of it, and are unreadable, unfinished or waiting. */
  missing: string[];
  /** If it misses any: the album gain that most of its files hold, for those that hold none. */
  held: AlbumTags | null;
}

export interface AlbumLevel extends Pick<AlbumBasis, 'held'> {
  levels: Levels;
  gain: Gain | null;
}

export interface TrackLevel {
  gain: Gain;
  /** What apply would write. */
  tags: GainTags;
  /** The album gain among `tags` is the one that the files of an incomplete album hold already. */
  albumGainKept: boolean;
  state: TagState;
}

function extreme(tracks: Levels[], level: keyof Levels, pick = Math.max): number | null {
  let best: number | null = null;
  for (const { [level]: value } of tracks) if (value !== null) best = pick(best ?? value, value);
  return best;
}

export function albumLevels(pooled: PooledLevels, tracks: Levels[]): AlbumBasis['levels'] {
  const { loudnessSingle, loudnessDual, rg1GainDb } = pooled;
  const samplePeak = extreme(tracks, 'samplePeak') ?? 0;
  const truePeak = extreme(tracks, 'truePeak') ?? 0;
  return {
    pooled: { loudnessSingle, loudnessDual, rg1GainDb, samplePeak, truePeak },
    loudest: {
      loudnessSingle: extreme(tracks, 'loudnessSingle'),
      loudnessDual: extreme(tracks, 'loudnessDual'),
      rg1GainDb: extreme(tracks, 'rg1GainDb', Math.min),
      samplePeak,
      truePeak,
    },
  };
}

export function levelAlbum(album: AlbumBasis, settings: Settings): AlbumLevel {
  const levels = album.levels[settings.albumLevel];
  return { levels, gain: album.hasGain ? gainFor(levels, settings, album.offsetDb) : null, held: album.held };
}

// Each is a little over half the step of the coarsest place that is a format's first: R128's 1/256 dB beside our own
// hundredths, six decimals of peak, and Musepack's header, which holds peaks in steps of 1/256 dB.
const GAIN_TOLERANCE_DB = 0.0075;
const PEAK_TOLERANCE = 0.0005;
/** Sound Check holds whole thousandths of power, which is coarse at large gains. */
const SOUND_CHECK_STEP = 1;

function near(stored: number | null, wanted: number | null, tolerance: number): boolean {
  return stored === null || wanted === null ? stored === wanted : Math.abs(stored - wanted) <= tolerance;
}

function soundCheckIsRight({ format, stored }: TrackLevels, tags: GainTags, { soundCheck }: Settings): boolean {
  if (soundCheck === 'keep') return true;
  if (stored.soundCheckDb === null) return !holdsSoundCheck(format);
  const wantedDb = (soundCheck === 'album' ? tags.albumGain : null) ?? tags.trackGain ?? 0;
  const word = (gainDb: number): number => Math.min(65534, Math.max(1, 1000 * 10 ** (-gainDb / 10)));
  return near(word(stored.soundCheckDb), word(wantedDb), SOUND_CHECK_STEP);
}

function stateOf(track: TrackLevels, tags: GainTags, settings: Settings): TagState {
  const { stored } = track;
  if (stored.trackGain === null && stored.albumGain === null) return 'untagged';
  const isOpus = track.format === 'opus';
  const peaks = isOpus && settings.opus === 'r128' ? NO_GAIN_TAGS : tags;
  const isRight =
    !stored.conflicting &&
    !stored.untidy &&
    (!isOpus || stored.opus === settings.opus) &&
    near(stored.trackGain, tags.trackGain, GAIN_TOLERANCE_DB) &&
    near(stored.albumGain, tags.albumGain, GAIN_TOLERANCE_DB) &&
    near(stored.trackPeak, peaks.trackPeak, PEAK_TOLERANCE) &&
    near(stored.albumPeak, peaks.albumPeak, PEAK_TOLERANCE) &&
    soundCheckIsRight(track, tags, settings);
  return isRight ? 'upToDate' : 'needsUpdate';
}

/** Whether the track's audio counts in its album and gets gain tags. */
export function hasLevel<Measured extends TrackLevels>(track: Measured): track is Measured & { audio: object } {
  return track.audio !== null && track.audio.bitstream?.isDecoded !== false;
}

/** What an album that is not whole would get is worse than what its files were given while it was. */
function albumTagsFor({ stored }: TrackLevels, { gain, held }: AlbumLevel): AlbumTags {
  if (gain && held)
    return stored.albumGain === null ? held : { albumGain: stored.albumGain, albumPeak: stored.albumPeak };
  return { albumGain: gain?.gainDb ?? null, albumPeak: gain?.peak ?? null };
}

/** Null for a track that has no level. */
export function levelTrack(track: TrackLevels, album: AlbumLevel, settings: Settings): TrackLevel | null {
  if (!hasLevel(track)) return null;
  const gain = gainFor(track.audio, settings, track.offsetDb);
  const tags: GainTags = { trackGain: gain.gainDb, trackPeak: gain.peak, ...albumTagsFor(track, album) };
  return {
    gain,
    tags,
    albumGainKept: album.gain !== null && album.held !== null,
    state: stateOf(track, tags, settings),
  };
}
