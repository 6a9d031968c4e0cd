import type { Bitstream } from '../../../src-shared/bitstream.ts';
import type { Measurement } from '../../analysis/measurement.ts';
import type { Connection } from './connection.ts';

/**
 * Stored with each measurement. A release that mends a fault in measuring raises it, says in `scan/file-indexer.ts`
 * which older measurements may have that fault, and marks all tracks as outdated in a migration.
 */
export const ANALYZER_VERSION = 2;

export interface Measured {
  measurement: Measurement;
  damage: string | null;
  decoder: string;
  streams: number;
  bitstream: Bitstream | null;
}

/** Names what a measurement is of: the coded audio of a file, and which of its streams is the default. */
export interface AudioKey {
  fingerprint: string;
  stream: number;
}

/** As much of a stored measurement as tells whether it can be relied on. */
export interface StoredMeasurement extends Pick<Measurement, 'sampleRate' | 'samplePeak' | 'truePeak'> {
  id: number;
  analyzerVersion: number;
  damage: string | null;
}

export class MeasurementStore {
  readonly #sql: Connection;

  constructor(sql: Connection) {
    this.#sql = sql;
  }

  byKey({ fingerprint, stream }: AudioKey): StoredMeasurement | undefined {
    const sql = `SELECT id, analyzer_version AS analyzerVersion, sample_rate AS sampleRate, sample_peak AS samplePeak,
      true_peak AS truePeak, damage FROM measurements WHERE fingerprint = ? AND stream = ?`;
    return this.#sql.statement<StoredMeasurement>(sql).get(fingerprint, stream);
  }

  fingerprintOf(id: number): string | undefined {
    return this.#sql.value<string>('SELECT fingerprint FROM measurements WHERE id = ?', id);
  }

  /** One that is there already is replaced and keeps its id, so every track with that audio gets the new figures. */
  put({ fingerprint, stream }: AudioKey, { measurement, bitstream, ...findings }: Measured): number {
    return this.#sql.transaction(() => {
      const id = this.#sql.value<number>(
        `INSERT INTO measurements VALUES (NULL, :fingerprint, :durationSeconds, :sampleRate, :channels,
          :loudnessSingle, :loudnessDual, :rg1GainDb, :samplePeak, :truePeak, :rangeLu, :maxMomentary, :maxShortTerm,
          :tooShort, :damage, ${ANALYZER_VERSION}, :decoder, 0, :streams, :bitstream, :stream)
        ON CONFLICT (fingerprint, stream) DO UPDATE SET duration_seconds = :durationSeconds, sample_rate = :sampleRate,
          channels = :channels, loudness_single = :loudnessSingle, loudness_dual = :loudnessDual,
          rg1_gain_db = :rg1GainDb, sample_peak = :samplePeak, true_peak = :truePeak, range_lu = :rangeLu,
          max_momentary = :maxMomentary, max_short_term = :maxShortTerm, too_short = :tooShort, damage = :damage,
          analyzer_version = ${ANALYZER_VERSION}, decoder = :decoder, revision = revision + 1, streams = :streams,
          bitstream = :bitstream
        RETURNING id`,
        {
          ...measurement,
          ...findings,
          fingerprint,
          stream,
          tooShort: Number(measurement.tooShort),
          bitstream: bitstream && JSON.stringify(bitstream),
        },
      )!;
      this.#sql.run('INSERT OR REPLACE INTO histograms VALUES (?, ?)', id, measurement.histograms);
      this.#sql.run('INSERT INTO mark_stale SELECT home FROM tracks WHERE measurement_id = ?', id);
      return id;
    });
  }

  /** One for each id, also for an id that is given twice: an album may hold the same audio twice. */
  histograms(ids: number[]): Uint8Array[] {
    const sql = 'SELECT packed FROM json_each(?) JOIN histograms ON measurement_id = value';
    return this.#sql.column<Uint8Array>(sql, JSON.stringify(ids));
  }
}
