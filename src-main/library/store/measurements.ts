import type { Measurement } from '../../analysis/measurement.ts';
import type { Connection } from './connection.ts';

export class MeasurementStore {
  readonly #sql: Connection;

  constructor(sql: Connection) {
    this.#sql = sql;
  }

  idOf(fingerprint: string): number | undefined {
    return this.#sql.value<number>('SELECT id FROM measurements WHERE fingerprint = ?', fingerprint);
  }

  fingerprintOf(id: number): string | undefined {
    return this.#sql.value<string>('SELECT fingerprint FROM measurements WHERE id = ?', id);
  }

  /** Keeps the one that is there, if another process measured the same audio meanwhile. */
  add(fingerprint: string, measurement: Measurement, damage: string | null): number {
    return this.#sql.transaction(() => {
      const known = this.idOf(fingerprint);
      if (known !== undefined) return known;
      const { lastInsertRowid } = this.#sql.run(
        `INSERT INTO measurements VALUES (NULL, :fingerprint, :durationSeconds, :sampleRate, :channels, :loudnessSingle,
           :loudnessDual, :rg1GainDb, :samplePeak, :truePeak, :rangeLu, :maxMomentary, :maxShortTerm, :tooShort, :damage)`,
        { ...measurement, fingerprint, damage, tooShort: Number(measurement.tooShort) },
      );
      this.#sql.run('INSERT INTO histograms VALUES (?, ?)', lastInsertRowid, measurement.histograms);
      return Number(lastInsertRowid);
    });
  }

  /** One for each id, also for an id that is given twice: an album may hold the same audio twice. */
  histograms(ids: number[]): Uint8Array[] {
    const sql = 'SELECT packed FROM json_each(?) JOIN histograms ON measurement_id = value';
    return this.#sql.column<Uint8Array>(sql, JSON.stringify(ids));
  }
}
