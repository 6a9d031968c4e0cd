import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, vi } from 'vitest';
import { cli } from '../support/engine.ts';
import { copyInto, RICH, scratch, sha256 } from '../support/files.ts';

const SOURCE = join(RICH, 'wav.wav');
const FILES = 100;

/** A folder with enough files that a write is still under way when a test stops the program. */
export function writeToInterrupt() {
  const folder = scratch();
  const paths = Array.from({ length: FILES }, (_, index) => copyInto(folder, SOURCE, `${index}.wav`));
  const modificationTimes = () => paths.map((path) => statSync(path).mtimeMs).join();
  const untouched = modificationTimes();
  return {
    folder,
    underWay: () => vi.waitUntil(() => modificationTimes() !== untouched, { interval: 10, timeout: 120_000 }),
    /** No file is left half done, for the next start to mend, and all that was written can be undone. */
    async expectCleanStop(dataDir) {
      expect(readdirSync(folder)).toHaveLength(FILES);
      const changed = paths.filter((path) => sha256(path) !== sha256(SOURCE));
      const undone = await cli(['undo', '--json'], { dataDir });
      expect(undone.stderr).toBe('');
      expect(
        undone
          .json()
          .files.map(({ path }) => path)
          .sort(),
      ).toEqual(changed.sort());
      expect(new Set(paths.map(sha256))).toEqual(new Set([sha256(SOURCE)]));
    },
  };
}
