import { closeSync, openSync, readdirSync, readFileSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { track } from '../support/albums.ts';
import { testEngine } from '../support/engine.ts';
import { scratch, sha256 } from '../support/files.ts';

const pathIn = (dataDir) => join(dataDir, 'library.sqlite');

function inspect(dataDir, use) {
  const database = new Sqlite(pathIn(dataDir));
  try {
    return use(database);
  } finally {
    database.close();
  }
}

test('a library from a newer version is refused, and left as it is', async () => {
  const engine = await testEngine();
  await engine.close();
  expect(inspect(engine.dataDir, (database) => database.pragma('journal_mode', { simple: true }))).toBe('wal');
  inspect(engine.dataDir, (database) => database.pragma('user_version = 999'));
  const before = sha256(pathIn(engine.dataDir));
  await expect(testEngine({ dataDir: engine.dataDir })).rejects.toThrow(/newer Evengain/);
  expect(sha256(pathIn(engine.dataDir))).toBe(before);
});

test('a file that is no database is set aside whole, and reported', async () => {
  const dataDir = scratch();
  const junk = 'not a database '.repeat(1000);
  writeFileSync(pathIn(dataDir), junk);
  const engine = await testEngine({ dataDir });
  const aside = readdirSync(dataDir).find((name) => name.includes('damaged'));
  expect(readFileSync(join(dataDir, aside), 'utf8')).toBe(junk);
  expect(await engine.call('notices.list', {})).toMatchObject([{ message: expect.stringContaining(aside) }]);
});

test('damage that shows in use is reported, and the next start rescues settings and undo history', async () => {
  const music = scratch();
  const path = track(music, 'a.flac');
  const original = sha256(path);
  let engine = await testEngine();
  const { dataDir } = engine;
  await engine.call('settings.set', { target: -14 });
  await engine.call('apply', { selection: { paths: [music] } });
  await engine.close();
  const offset = inspect(dataDir, (database) => {
    const page = database.prepare("SELECT rootpage FROM sqlite_schema WHERE name = 'measurements'").pluck().get();
    return (page - 1) * database.pragma('page_size', { simple: true });
  });
  const descriptor = openSync(pathIn(dataDir), 'r+');
  writeSync(descriptor, Buffer.alloc(100, 0xff), 0, 100, offset);
  closeSync(descriptor);

  engine = await testEngine({ dataDir });
  await expect(engine.scan(music)).rejects.toThrow(/is damaged/);
  await engine.close();
  engine = await testEngine({ dataDir });
  expect(await engine.call('notices.list', {})).toMatchObject([
    { message: expect.stringMatching(/set aside.*were rescued/) },
  ]);
  expect((await engine.call('settings.get', {})).target).toBe(-14);
  await engine.call('undo', {});
  expect(sha256(path)).toBe(original);
});
