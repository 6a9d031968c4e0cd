import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { Problem } from '../../src-shared/problem.ts';
import { describeError } from '../base/errors.ts';
import { AlbumStore } from './store/albums.ts';
import { CatalogueStore } from './store/catalogue.ts';
import { ChoiceStore } from './store/choices.ts';
import type { Connection } from './store/connection.ts';
import { openOrSetAside } from './store/damage.ts';
import { FolderStore } from './store/folders.ts';
import { HomeStore } from './store/homes.ts';
import { ListStore } from './store/lists.ts';
import { MeasurementStore } from './store/measurements.ts';
import { SettingsStore } from './store/settings.ts';
import { TrackStore } from './store/tracks.ts';
import { TwinStore } from './store/twins.ts';
import { UnscannedStore } from './store/unscanned.ts';

export interface Library {
  /** For transactions. SQL itself belongs in `store/`. */
  sql: Connection;
  path: string;
  settings: SettingsStore;
  folders: FolderStore;
  tracks: TrackStore;
  homes: HomeStore;
  twins: TwinStore;
  unscanned: UnscannedStore;
  measurements: MeasurementStore;
  choices: ChoiceStore;
  albums: AlbumStore;
  catalogue: CatalogueStore;
  lists: ListStore;
}

export function openLibrary(dataDir: string, report: (message: string) => void): Library {
  const path = join(dataDir, 'library.sqlite');
  try {
    mkdirSync(dataDir, { recursive: true });
    const sql = openOrSetAside(path, report);
    return {
      sql,
      path,
      settings: new SettingsStore(sql),
      folders: new FolderStore(sql),
      tracks: new TrackStore(sql),
      homes: new HomeStore(sql),
      twins: new TwinStore(sql),
      unscanned: new UnscannedStore(sql),
      measurements: new MeasurementStore(sql),
      choices: new ChoiceStore(sql),
      albums: new AlbumStore(sql),
      catalogue: new CatalogueStore(sql),
      lists: new ListStore(sql),
    };
  } catch (error) {
    if (error instanceof Problem) throw error;
    throw new Problem('failed', `The library ${path} cannot be opened. ${describeError(error)}`);
  }
}
