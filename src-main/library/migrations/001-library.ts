export default `
CREATE TABLE settings (name TEXT PRIMARY KEY, json TEXT NOT NULL) WITHOUT ROWID;

CREATE TABLE folders (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  path TEXT NOT NULL UNIQUE,
  offline INTEGER NOT NULL DEFAULT 0
);

-- Keyed by the audio alone and never deleted, so that audio which moves or comes back is not decoded again.
CREATE TABLE measurements (
  id INTEGER PRIMARY KEY,
  fingerprint TEXT NOT NULL UNIQUE,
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
  damage TEXT
);

CREATE TABLE histograms (measurement_id INTEGER PRIMARY KEY REFERENCES measurements, packed BLOB NOT NULL);

-- A track has a measurement or an error. One with no folder was named on the command line, and is not listed.
CREATE TABLE tracks (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  path TEXT NOT NULL UNIQUE,
  home TEXT NOT NULL,
  folder_id INTEGER REFERENCES folders ON DELETE SET NULL,
  stamp TEXT NOT NULL,
  format TEXT NOT NULL,
  measurement_id INTEGER REFERENCES measurements,
  error TEXT,
  title TEXT,
  artist TEXT,
  album_title TEXT,
  album_artist TEXT,
  title_key TEXT NOT NULL,
  year INTEGER,
  track_number INTEGER,
  disc_number INTEGER,
  stored_gain TEXT
);
CREATE INDEX tracks_by_home ON tracks (home);
CREATE INDEX tracks_by_title_key ON tracks (title_key);
CREATE INDEX tracks_by_folder ON tracks (folder_id);
CREATE INDEX tracks_unreadable ON tracks (home) WHERE error IS NOT NULL AND title_key = '';

-- Files that look like audio by name but hold none, remembered so that a rescan need not open them.
CREATE TABLE passed_over (path TEXT PRIMARY KEY, stamp TEXT NOT NULL) WITHOUT ROWID;

-- The user's decisions outlive a track's row, and follow its audio when the file moves.
CREATE TABLE choices (
  path TEXT PRIMARY KEY,
  measurement_id INTEGER REFERENCES measurements,
  offset_db REAL NOT NULL DEFAULT 0,
  album_offset_db REAL NOT NULL DEFAULT 0,
  manual_group INTEGER,
  single INTEGER NOT NULL DEFAULT 0
) WITHOUT ROWID;
CREATE INDEX choices_by_measurement ON choices (measurement_id);
CREATE INDEX choices_by_group ON choices (manual_group) WHERE manual_group IS NOT NULL;

-- Gives each album key a lasting id, and keeps the levels pooled from the measurements that "members" digests.
CREATE TABLE albums (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  key TEXT NOT NULL UNIQUE,
  members TEXT NOT NULL,
  loudness_single REAL,
  loudness_dual REAL,
  rg1_gain_db REAL
);

-- The rest is the catalogue: what the lists show, derived from the tables above under the saved settings.
-- "marks" tells a refresh whether a folder changed again while it was being read.
CREATE TABLE stale_homes (home TEXT PRIMARY KEY, marks INTEGER NOT NULL) WITHOUT ROWID;
CREATE VIEW mark_stale AS SELECT home FROM stale_homes;
CREATE TRIGGER marked_stale INSTEAD OF INSERT ON mark_stale BEGIN
  INSERT INTO stale_homes VALUES (new.home, 1) ON CONFLICT DO UPDATE SET marks = marks + 1;
END;

CREATE TABLE listed_albums (
  id INTEGER PRIMARY KEY REFERENCES albums,
  title TEXT NOT NULL,
  artist TEXT,
  year INTEGER,
  home TEXT NOT NULL,
  manual INTEGER NOT NULL,
  incomplete INTEGER NOT NULL,
  basis TEXT NOT NULL,
  track_count INTEGER NOT NULL,
  duration_seconds REAL NOT NULL,
  sort_title TEXT NOT NULL,
  sort_artist TEXT NOT NULL
);

CREATE TABLE album_homes (
  home TEXT NOT NULL,
  album_id INTEGER NOT NULL REFERENCES listed_albums ON DELETE CASCADE,
  PRIMARY KEY (home, album_id)
) WITHOUT ROWID;
CREATE INDEX album_homes_by_album ON album_homes (album_id);

CREATE TABLE listed_tracks (
  id INTEGER PRIMARY KEY,
  album_id INTEGER NOT NULL,
  sort_album TEXT NOT NULL,
  sort_title TEXT NOT NULL,
  sort_artist TEXT NOT NULL,
  duration_seconds REAL,
  true_peak REAL,
  range_lu REAL
);
CREATE INDEX listed_tracks_by_album_id ON listed_tracks (album_id);
CREATE INDEX listed_tracks_by_album ON listed_tracks (sort_album);
CREATE INDEX listed_tracks_by_title ON listed_tracks (sort_title);
CREATE INDEX listed_tracks_by_artist ON listed_tracks (sort_artist);
CREATE INDEX listed_tracks_by_duration ON listed_tracks (duration_seconds);
CREATE INDEX listed_tracks_by_peak ON listed_tracks (true_peak);
CREATE INDEX listed_tracks_by_range ON listed_tracks (range_lu);

-- A search reads every row, so these are kept apart from the rest.
CREATE TABLE search_texts (id INTEGER PRIMARY KEY REFERENCES listed_tracks ON DELETE CASCADE, search TEXT NOT NULL);

-- These two change with every gain setting, so they are narrow and have no index to keep up.
CREATE TABLE album_levels (
  id INTEGER PRIMARY KEY REFERENCES listed_albums ON DELETE CASCADE,
  settings TEXT NOT NULL,
  filters INTEGER NOT NULL,
  loudness REAL,
  gain_db REAL,
  true_peak REAL
);

CREATE TABLE track_levels (
  id INTEGER PRIMARY KEY REFERENCES listed_tracks ON DELETE CASCADE,
  album_id INTEGER NOT NULL,
  filters INTEGER NOT NULL,
  loudness REAL,
  gain_db REAL,
  album_gain_db REAL
);

CREATE TRIGGER track_added AFTER INSERT ON tracks BEGIN INSERT INTO mark_stale VALUES (new.home); END;
CREATE TRIGGER track_changed AFTER UPDATE ON tracks BEGIN INSERT INTO mark_stale VALUES (new.home); END;
CREATE TRIGGER track_removed AFTER DELETE ON tracks BEGIN INSERT INTO mark_stale VALUES (old.home); END;
`;
