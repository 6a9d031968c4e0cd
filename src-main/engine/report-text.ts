import { stringify } from 'csv-stringify/sync';
import type { ReportAlbum, ReportTrack, ScanReport } from '../../src-shared/report.ts';
import { batchesOf } from '../base/pacing.ts';

/** Larger pieces would each get pages of their own from the system. */
const ROWS_AT_ONCE = 100;

/** One JSON object, in pieces, so that a report on a large library is never held as one string. */
export function* jsonText(result: object): Generator<string> {
  let separator = '';
  yield '{';
  for (const [key, value] of Object.entries(result)) {
    yield `${separator}${JSON.stringify(key)}:`;
    separator = ',';
    if (!Array.isArray(value)) yield JSON.stringify(value);
    else {
      yield '[';
      for (let at = 0; at < value.length; at += ROWS_AT_ONCE) {
        yield (at > 0 ? ',' : '') + JSON.stringify(value.slice(at, at + ROWS_AT_ONCE)).slice(1, -1);
      }
      yield ']';
    }
  }
  yield '}\n';
}

type Cell = string | number | null | undefined;

/** Programs may read these by position, so a new column goes at the end. */
const COLUMNS: Record<string, (track: ReportTrack, album: ReportAlbum | undefined) => Cell> = {
  path: (track) => track.path,
  status: (track) => track.status,
  error: (track) => track.error,
  warnings: (track) => track.warnings.join(' '),
  title: (track) => track.title,
  artist: (track) => track.artist,
  duration: (track) => track.duration,
  sampleRate: (track) => track.sampleRate,
  channels: (track) => track.channels,
  loudness: (track) => track.loudness,
  range: (track) => track.range,
  maxMomentary: (track) => track.maxMomentary,
  maxShortTerm: (track) => track.maxShortTerm,
  samplePeak: (track) => track.samplePeak,
  truePeak: (track) => track.truePeak,
  gain: (track) => track.gain,
  limitedBy: (track) => track.limitedBy,
  albumId: (track) => track.albumId,
  albumTitle: (_, album) => album?.title,
  albumArtist: (_, album) => album?.artist,
  albumWarnings: (_, album) => album?.warnings.join(' '),
  albumLoudness: (_, album) => album?.loudness,
  albumSamplePeak: (_, album) => album?.samplePeak,
  albumTruePeak: (_, album) => album?.truePeak,
  albumGain: (_, album) => album?.gain,
  albumLimitedBy: (_, album) => album?.limitedBy,
  taggedTrackGain: (track) => track.tagged.trackGain,
  taggedTrackPeak: (track) => track.tagged.trackPeak,
  taggedAlbumGain: (track) => track.tagged.albumGain,
  taggedAlbumPeak: (track) => track.tagged.albumPeak,
};

/** A spreadsheet runs text that starts like this as a formula, unless an apostrophe comes first. Numbers stay numbers. */
function asText(cell: Cell): Cell {
  return typeof cell === 'string' && /^\s*[=+\-@＝＋－＠]/.test(cell) ? `'${cell}` : cell;
}

/** One row for each track. The byte-order mark is what makes Excel read it as UTF-8. */
export function* csvText({ tracks, albums }: ScanReport): Generator<string> {
  const albumById = new Map<number | null, ReportAlbum>(albums.map((album) => [album.id, album]));
  // Text with a semicolon or tab is quoted too, since some spreadsheets split cells there.
  const options = { record_delimiter: 'windows', quoted_match: /[;\t\r\n]/ } as const;
  yield stringify([Object.keys(COLUMNS)], { ...options, bom: true });
  for (const batch of batchesOf(tracks, ROWS_AT_ONCE)) {
    const rows = batch.map((track) =>
      Object.values(COLUMNS).map((cell) => asText(cell(track, albumById.get(track.albumId)))),
    );
    yield stringify(rows, options);
  }
}
