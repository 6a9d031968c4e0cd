// Lists every file and folder as a link, as libuv does on Windows for those that are deduplicated or synced to a cloud.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const { readdirSync } = fs;
const LINK = { isSymbolicLink: () => true, isFile: () => false, isDirectory: () => false };
fs.readdirSync = (path, options) => {
  const entries = readdirSync(path, options);
  return options?.withFileTypes ? entries.map((entry) => Object.assign(entry, LINK)) : entries;
};
syncBuiltinESMExports();
