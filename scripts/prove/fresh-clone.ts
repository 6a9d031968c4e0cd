import assert from 'node:assert/strict';
import { browse } from './exercise.ts';
import { proving, run } from './processes.ts';
import { newFolder, npm, type Workshop } from './workshop.ts';

/** Leaves the clone installed and built, for the proofs that follow. */
export function proveFreshClone({ clone, mirror, users }: Workshop): Promise<void> {
  return proving('npm start installs, builds and serves a fresh clone on Node 20', async () => {
    const env = { ...users[20], ...mirror.withFfmpeg, DISPLAY: ':none', EVENGAIN_DATA_DIR: newFolder() };
    const said = await browse(npm(clone, env), ['start', '--silent']);
    assert.match(said, /^Electron's runtime could not be downloaded, .*$/m);
    assert.equal(await run({ argv: ['git'], cwd: clone, env }, 'status', '--porcelain'), '');
  });
}
