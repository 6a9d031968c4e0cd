export default `
-- The journal refers to no other table: those can be rebuilt by a scan, and this cannot.
-- A batch counts only once it has a file.
CREATE TABLE batches (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  kind TEXT NOT NULL,
  time_ms INTEGER NOT NULL,
  folder TEXT,
  files INTEGER NOT NULL DEFAULT 0,
  undone_files INTEGER NOT NULL DEFAULT 0
);

-- What a batch did to one file. "record" is laid out in docs/safety.md; "path" and "inode" are where it was last seen.
-- "audio_before" is null unless a bake changed the audio's fingerprint.
-- "skipped": an undo has had to leave it. "waits_for": it is to be undone as soon as that newer change is.
CREATE TABLE changes (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  batch_id INTEGER NOT NULL REFERENCES batches,
  path TEXT NOT NULL,
  inode TEXT NOT NULL,
  audio_before TEXT,
  audio_after TEXT NOT NULL,
  undone INTEGER NOT NULL DEFAULT 0,
  skipped INTEGER NOT NULL DEFAULT 0,
  waits_for INTEGER,
  record BLOB NOT NULL
);
CREATE INDEX changes_by_batch ON changes (batch_id);
CREATE INDEX standing_by_path ON changes (path) WHERE undone = 0;
CREATE INDEX standing_by_audio ON changes (audio_after) WHERE undone = 0;

-- Writes that may be under way. Each is on the disk before its file is touched, and goes when its outcome is known.
CREATE TABLE intents (
  id INTEGER PRIMARY KEY,
  batch_id INTEGER NOT NULL REFERENCES batches,
  path TEXT NOT NULL UNIQUE,
  reported INTEGER NOT NULL DEFAULT 0,
  record BLOB NOT NULL
);
`;
