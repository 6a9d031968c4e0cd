import { roundTo } from '../../src-shared/decibels.ts';
import { NO_GAIN_TAGS } from '../../src-shared/gain-tags.ts';
import { DUAL_MONO_DB, loudnessOf } from '../../src-shared/gain.ts';
import type { LeftOut, ReportAlbum, ReportTrack, ScanReport } from '../../src-shared/report.ts';
import type { Settings } from '../../src-shared/settings.ts';
import { levelledAlbums, type LevelledAlbum, type TrackSet } from './levelled-tracks.ts';
import type { Library } from './library.ts';
import { isWaiting } from './track.ts';
import { albumWarnings, trackWarnings } from './warnings.ts';

/** A path that could not even be looked at, and so is not in the index. */
export interface PathFailure {
  path: string;
  error: string;
}

export interface ReportScope extends TrackSet {
  newMeasurementIds?: ReadonlySet<number>;
  failures?: PathFailure[];
  leftOut?: LeftOut[];
}

const level = (value: number | null, plusDb = 0): number | null => (value === null ? null : roundTo(value + plusDb, 3));
const peak = (value: number): number => roundTo(value, 8);

function failedTrack({ path, error }: PathFailure): ReportTrack {
  return {
    path,
    status: 'failed',
    error,
    warnings: [],
    albumId: null,
    cached: false,
    title: null,
    artist: null,
    duration: null,
    sampleRate: null,
    channels: null,
    loudness: null,
    range: null,
    maxMomentary: null,
    maxShortTerm: null,
    samplePeak: null,
    truePeak: null,
    gain: null,
    limitedBy: 0,
    tagged: NO_GAIN_TAGS,
  };
}

function reportTrack(
  { track, level: levelled }: LevelledAlbum['tracks'][number],
  albumId: number | null,
  cached: boolean,
  settings: Settings,
): ReportTrack {
  const { path, audio, title, artist } = track;
  const { trackGain, trackPeak, albumGain, albumPeak } = track.stored;
  const tagged = { trackGain, trackPeak, albumGain, albumPeak };
  const warnings = trackWarnings(track, levelled?.gain ?? null);
  if (!audio) return { ...failedTrack({ path, error: track.error ?? '' }), warnings, albumId, title, artist, tagged };
  const monoDb = audio.channels === 1 && settings.mono === 'dual' ? DUAL_MONO_DB : 0;
  return {
    path,
    status: 'ok',
    error: null,
    warnings,
    albumId: levelled ? albumId : null,
    cached,
    title,
    artist,
    duration: roundTo(audio.durationSeconds, 4),
    sampleRate: audio.sampleRate,
    channels: audio.channels,
    loudness: level(loudnessOf(audio, settings)),
    range: level(audio.rangeLu),
    maxMomentary: level(audio.maxMomentary, monoDb),
    maxShortTerm: level(audio.maxShortTerm, monoDb),
    samplePeak: levelled && peak(audio.samplePeak),
    truePeak: levelled && peak(audio.truePeak),
    gain: levelled?.gain.gainDb ?? null,
    limitedBy: levelled?.gain.limitedByDb ?? 0,
    tagged,
  };
}

function reportAlbum({ album, level: { levels, gain } }: LevelledAlbum, settings: Settings): ReportAlbum | null {
  if (!gain || album.waiting > 0) return null;
  return {
    id: album.id,
    title: album.title,
    artist: album.artist,
    warnings: albumWarnings(album.incomplete, gain),
    missing: album.missing,
    loudness: level(loudnessOf(levels, settings)),
    samplePeak: peak(levels.samplePeak),
    truePeak: peak(levels.truePeak),
    gain: gain.gainDb,
    limitedBy: gain.limitedByDb,
  };
}

/**
 * Tracks come album by album, without those that are waiting to be measured. Singles have no album, and neither have the
 * tracks of one that is not yet whole, or of which nothing could be measured.
 */
export async function buildReport(library: Library, scope: ReportScope, settings: Settings): Promise<ScanReport> {
  const report: ScanReport = { tracks: [], albums: [], leftOut: scope.leftOut ?? [] };
  for await (const levelled of levelledAlbums(library, scope, settings)) {
    const album = reportAlbum(levelled, settings);
    if (album) report.albums.push(album);
    for (const entry of levelled.tracks) {
      if (isWaiting(entry.track)) continue;
      const cached = !scope.newMeasurementIds?.has(entry.track.audio?.id ?? 0);
      report.tracks.push(reportTrack(entry, album?.id ?? null, cached, settings));
    }
  }
  for (const failure of scope.failures ?? []) report.tracks.push(failedTrack(failure));
  return report;
}
