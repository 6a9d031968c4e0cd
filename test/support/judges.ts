// A judge is an independent program that a test compares Evengain with. See docs/architecture/testing.md.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { onPath } from '../../scripts/on-path.ts';

/** The judges that are part of this repository. */
export const TOOLS = join(import.meta.dirname, '..', 'tools');

/** Debian installs its modules for its own Python, which need not be the first on PATH. */
function pythonThatRuns(code) {
  return ['/usr/bin/python3', onPath('python3')].find(
    (python) => python && spawnSync(python, ['-c', code]).status === 0,
  );
}

/** These judges are libraries, so their path is that of a Python that can load them. */
const LIBRARIES = {
  mutagen: () => pythonThatRuns('import mutagen'),
  tagdump: () => findJudge('mutagen'),
  libebur128: () => pythonThatRuns('import ctypes; ctypes.CDLL("libebur128.so.1")'),
  libvorbis: () => pythonThatRuns('import ctypes; ctypes.CDLL("libvorbisfile.so.3")'),
  tremor: () => pythonThatRuns('import ctypes; ctypes.CDLL("libvorbisidec.so.1")'),
};

const found = new Map();

/**
 * The path of a judge, or undefined if it is missing. CI sets EVENGAIN_REQUIRE_JUDGES, and then a missing judge is an
 * error, so that no check is skipped there unnoticed.
 */
export function findJudge(name) {
  if (!found.has(name)) found.set(name, Object.hasOwn(LIBRARIES, name) ? LIBRARIES[name]() : onPath(name));
  if (!found.get(name) && process.env.EVENGAIN_REQUIRE_JUDGES) {
    throw new Error(`The judge ${name} is missing. Add its package to .ci/install-judges, and run that script.`);
  }
  return found.get(name);
}

/** How a test asks for its judges: `test.skipIf(lacks('mp3gain', 'mutagen'))(...)`. */
export function lacks(...names) {
  return names.map(findJudge).includes(undefined);
}
