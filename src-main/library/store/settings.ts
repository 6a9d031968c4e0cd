import { DEFAULT_SETTINGS } from '../../../src-shared/setting-values.ts';
import type { Overrides, Settings } from '../../../src-shared/settings.ts';
import type { Connection } from './connection.ts';

/** Named JSON values: the user's settings, and beside them what the app itself needs to remember. */
export class SettingsStore {
  readonly #sql: Connection;

  constructor(sql: Connection) {
    this.#sql = sql;
  }

  /** The saved settings, under those that are given. */
  get(overrides: Overrides = {}): Settings {
    return { ...DEFAULT_SETTINGS, ...(this.recall('settings') as Overrides | null), ...defined(overrides) };
  }

  save(change: Overrides): void {
    this.#sql.transaction(() =>
      this.remember('settings', { ...(this.recall('settings') as Overrides | null), ...defined(change) }),
    );
  }

  recall(name: string): unknown {
    return JSON.parse(this.#sql.value<string>('SELECT json FROM settings WHERE name = ?', name) ?? 'null');
  }

  remember(name: string, value: unknown): void {
    this.#sql.run('INSERT OR REPLACE INTO settings VALUES (?, ?)', name, JSON.stringify(value));
  }
}

function defined(overrides: Overrides): Overrides {
  return Object.fromEntries(Object.entries(overrides).filter(([, value]) => value !== undefined));
}
