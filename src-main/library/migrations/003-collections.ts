import type { Database } from 'better-sqlite3';
import { discOf, discStemOf, homeOf, titleKeyOf } from '../disc-names.ts';

const SQL = `
-- The inode and creation time of the folder when it last held something. They tell an emptied folder from a mount point.
ALTER TABLE folders ADD COLUMN identity TEXT;

-- A fingerprint covers all of a file's audio streams, and "stream" is the one that was measured, counted from 0.
-- "analyzer_version" and "decoder" let a release redo those that it knows to be wrong. "revision" counts the redoing.
CREATE TABLE new_measurements (
  id INTEGER PRIMARY KEY,
  fingerprint TEXT NOT NULL,
  duration_seconds REAL NOT NULL,
  sample_rate INTEGER NOT NULL,
  channels INTEGER NOT NULL,
  loudness_single REAL,
  loudness_dual REAL,
  rg1_gain_db REAL,
  sample_peak REAL NOT NULL,
  true_peak REAL NOT NULL,
  range_lu REAL,
  max_momentary REAL,
  max_short_term REAL,
  too_short INTEGER NOT NULL,
  damage TEXT,
  analyzer_version INTEGER NOT NULL,
  decoder TEXT,
  revision INTEGER NOT NULL,
  streams INTEGER NOT NULL,
  bitstream TEXT,
  stream INTEGER NOT NULL,
  UNIQUE (fingerprint, stream)
);
INSERT INTO new_measurements SELECT *, 1, NULL, 0, 1, NULL, 0 FROM measurements;
DROP TABLE measurements;
ALTER TABLE new_measurements RENAME TO measurements;

ALTER TABLE tracks ADD COLUMN release_id TEXT;
ALTER TABLE tracks ADD COLUMN disc_total INTEGER;
-- Derived from the path and the tags, by library/disc-names.ts.
ALTER TABLE tracks ADD COLUMN disc INTEGER;
ALTER TABLE tracks ADD COLUMN disc_stem TEXT;
-- Why the file may still be arriving.
ALTER TABLE tracks ADD COLUMN unfinished TEXT;
-- 1: the next scan reads the file's tags again, although its stamp is the same.
ALTER TABLE tracks ADD COLUMN is_outdated INTEGER NOT NULL DEFAULT 0;
-- What was learnt from reading the whole file while it had this stamp: a Sketch (tags/sketch.ts), as JSON.
ALTER TABLE tracks ADD COLUMN sketch TEXT;

ALTER TABLE choices ADD COLUMN changed_ms INTEGER NOT NULL DEFAULT 0;

-- What a scan passed over although it may be music, and the folders that it could not read.
CREATE TABLE unscanned (path TEXT PRIMARY KEY, reason TEXT NOT NULL, unreadable INTEGER NOT NULL) WITHOUT ROWID;
CREATE INDEX unreadable_folders ON unscanned (path) WHERE unreadable = 1;

-- When a scan first and last saw this file beside another with the same audio. A row outlives its file.
CREATE TABLE twins (path TEXT PRIMARY KEY, first_ms INTEGER NOT NULL, last_ms INTEGER NOT NULL) WITHOUT ROWID;

-- Part of the journal: the changes of an album whose bake stopped half way. They are taken back as soon as that can be done.
CREATE TABLE take_backs (
  change_id INTEGER PRIMARY KEY REFERENCES changes ON DELETE CASCADE,
  reported INTEGER NOT NULL DEFAULT 0
);

-- Part of the journal: the modification time and size that a write of Evengain's left, and when another program had last
-- modified that file.
CREATE TABLE own_writes (
  mtime_ms INTEGER NOT NULL,
  size INTEGER NOT NULL,
  earlier_mtime_ms INTEGER NOT NULL,
  PRIMARY KEY (mtime_ms, size)
) WITHOUT ROWID;

-- The catalogue is made again under the new rules for albums. Updating each track marks its home as stale.
DELETE FROM search_texts;
DELETE FROM track_levels;
DELETE FROM listed_tracks;
DELETE FROM album_levels;
DELETE FROM album_homes;
DELETE FROM listed_albums;
UPDATE tracks SET is_outdated = 1, home = home_of(path), title_key = title_key_of(album_title),
  disc = disc_of(path, disc_number, album_title), disc_stem = disc_stem_of(path);

DROP INDEX tracks_unreadable;
CREATE INDEX tracks_by_measurement ON tracks (measurement_id);
CREATE INDEX discs_by_title ON tracks (title_key, home) WHERE disc IS NOT NULL;
CREATE INDEX discs_by_home ON tracks (home, title_key, disc_stem) WHERE disc IS NOT NULL;
CREATE INDEX tracks_by_disc_stem ON tracks (disc_stem, home) WHERE disc_stem IS NOT NULL;

INSERT INTO twins SELECT path, 0, 0 FROM tracks WHERE id IN (
  SELECT value FROM (
    SELECT json_group_array(t.id) AS ids FROM tracks t LEFT JOIN folders f ON f.id = t.folder_id
    WHERE measurement_id IS NOT NULL AND f.offline IS NOT 1 GROUP BY measurement_id HAVING count(*) > 1
  ), json_each(ids)
);
`;

/** The derived columns come from the running version's rules, which is what a scan by that version would store. */
export default function (database: Database): void {
  type Text = string | null;
  database.function('home_of', (path: string) => homeOf(path));
  database.function('title_key_of', (title: Text) => titleKeyOf(title));
  database.function('disc_stem_of', (path: string) => discStemOf(homeOf(path)));
  database.function('disc_of', (path: string, discNumber: number | null, albumTitle: Text) =>
    discOf(path, { discNumber, albumTitle }),
  );
  database.exec(SQL);
}
