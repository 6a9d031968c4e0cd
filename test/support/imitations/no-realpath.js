// Makes the system's realpath fail for every path, as it does on the drives of WinFsp and ImDisk.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

function refuse(path) {
  throw Object.assign(new Error(`UNKNOWN: unknown error, realpath '${path}'`), { code: 'UNKNOWN' });
}
fs.realpathSync.native = refuse;
fs.promises.realpath = async (path) => refuse(path);
syncBuiltinESMExports();
