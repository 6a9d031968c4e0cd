import { resolve } from 'node:path';
import envPaths from 'env-paths';

const usual = envPaths('evengain', { suffix: '' });

/** The flag, then `EVENGAIN_DATA_DIR`, then the system's usual place. The app and the command line share it. */
export function dataDirOf(flag?: string): string {
  return resolve(flag || process.env.EVENGAIN_DATA_DIR || usual.data);
}
