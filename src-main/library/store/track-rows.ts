import type { Bitstream } from '../../../src-shared/bitstream.ts';
import type { Format } from '../../../src-shared/formats.ts';
import type { StoredGain } from '../../../src-shared/gain-tags.ts';
import { NO_STORED_GAIN, type Track, type TrackLevels } from '../track.ts';

// Rows are fetched as arrays and named here, which takes half the time of fetching objects.

export const TRACK_JOINS = `LEFT JOIN measurements m ON m.id = t.measurement_id LEFT JOIN choices c ON c.path = t.path`;

export const LEVEL_COLUMNS = `t.id, t.folder_id, t.format, t.stored_gain, c.offset_db,
  m.loudness_single, m.loudness_dual, m.rg1_gain_db, m.sample_peak, m.true_peak, m.damage, m.bitstream, t.unfinished, t.error`;

export const TRACK_COLUMNS = `${LEVEL_COLUMNS},
  m.id, m.duration_seconds, m.sample_rate, m.channels, m.range_lu, m.max_momentary, m.max_short_term, m.too_short,
  t.path, t.home, t.title, t.artist, t.album_title, t.album_artist, t.title_key, t.year, t.track_number,
  t.disc_number, c.album_offset_db, c.manual_group, c.single, m.revision, m.streams, t.disc_total, t.release_id, t.disc, t.disc_stem`;

type Maybe = number | null;
type Text = string | null;

function parseStored(json: unknown): StoredGain {
  return json === null ? NO_STORED_GAIN : { ...NO_STORED_GAIN, ...(JSON.parse(json as string) as Partial<StoredGain>) };
}

/** Only what differs from an untagged file is stored. */
export function packStored(stored: StoredGain): string | null {
  const entries = Object.entries(stored).filter(([key, value]) => value !== NO_STORED_GAIN[key as keyof StoredGain]);
  return entries.length === 0 ? null : JSON.stringify(Object.fromEntries(entries));
}

export function toTrackLevels(row: unknown[]): TrackLevels {
  return {
    id: row[0] as number,
    folderId: row[1] as Maybe,
    format: row[2] as Format,
    stored: parseStored(row[3]),
    offsetDb: (row[4] as Maybe) ?? 0,
    unfinished: row[12] as Text,
    error: row[13] as Text,
    audio:
      row[8] === null
        ? null
        : {
            loudnessSingle: row[5] as Maybe,
            loudnessDual: row[6] as Maybe,
            rg1GainDb: row[7] as Maybe,
            samplePeak: row[8] as number,
            truePeak: row[9] as number,
            damage: row[10] as Text,
            bitstream: row[11] === null ? null : (JSON.parse(row[11] as string) as Bitstream),
          },
  };
}

export function toTrack(row: unknown[]): Track {
  const { id, folderId, format, stored, offsetDb, unfinished, error, audio } = toTrackLevels(row);
  return {
    id,
    folderId,
    format,
    stored,
    offsetDb,
    unfinished,
    error,
    audio:
      audio &&
      Object.assign(audio, {
        id: row[14] as number,
        durationSeconds: row[15] as number,
        sampleRate: row[16] as number,
        channels: row[17] as number,
        rangeLu: row[18] as Maybe,
        maxMomentary: row[19] as Maybe,
        maxShortTerm: row[20] as Maybe,
        tooShort: row[21] === 1,
        revision: row[35] as number,
        streams: row[36] as number,
      }),
    path: row[22] as string,
    home: row[23] as string,
    title: row[24] as Text,
    artist: row[25] as Text,
    albumTitle: row[26] as Text,
    albumArtist: row[27] as Text,
    titleKey: row[28] as string,
    year: row[29] as Maybe,
    trackNumber: row[30] as Maybe,
    discNumber: row[31] as Maybe,
    albumOffsetDb: (row[32] as Maybe) ?? 0,
    manualGroup: row[33] as Maybe,
    single: row[34] === 1,
    discTotal: row[37] as Maybe,
    releaseId: row[38] as Text,
    disc: row[39] as Maybe,
    discStem: row[40] as Text,
  };
}
