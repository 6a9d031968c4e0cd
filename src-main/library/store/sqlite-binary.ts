import Sqlite, { type Database, type Options } from 'better-sqlite3';
import { Problem } from '../../../src-shared/problem.ts';
import { errorCode } from '../../base/errors.ts';

const PREBUILT_SYSTEMS = ['linux', 'darwin', 'win32'];
const PREBUILT_PROCESSORS = ['x64', 'arm64'];

const COMPILE = `compile it here with "npm run build-release" in Evengain's node_modules/better-sqlite3`;
const ELSEWHERE = 'run Evengain on another computer that has the music mounted';

function causeAndRemedy(loaderMessage: string): string {
  const { platform, arch } = process;
  if (!PREBUILT_SYSTEMS.includes(platform) || !PREBUILT_PROCESSORS.includes(arch)) {
    return `It is not built for ${platform} on ${arch}, only for x64 and arm64 on Linux, macOS and Windows. Either ${ELSEWHERE}, or ${COMPILE}.`;
  }
  const missing = /\b(?:GLIBC|GLIBCXX|CXXABI)_[\d.]+/.exec(loaderMessage)?.[0];
  if (missing) {
    return `It needs ${missing}, and this system's libraries are older. Use a container such as node:24-bookworm, ${ELSEWHERE}, or ${COMPILE}.`;
  }
  return `The system says: ${loaderMessage.split('\n')[0]}. Install Evengain again, on a drive from which programs may run, or ${COMPILE}.`;
}

/** better-sqlite3 loads its binary with the first database, so that failure must be told from a fault of the file. */
export function openDatabase(path: string, options: Options): Database {
  try {
    return new Sqlite(path, options);
  } catch (error) {
    if (!['ERR_DLOPEN_FAILED', 'MODULE_NOT_FOUND'].includes(errorCode(error) ?? '')) throw error;
    const explanation = causeAndRemedy((error as Error).message);
    throw new Problem('failed', `SQLite's binary cannot be loaded. ${explanation} Your library has not been touched.`);
  }
}
