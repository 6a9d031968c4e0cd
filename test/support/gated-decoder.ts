import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from './files.ts';
import { FFMPEG } from './programs.ts';

/** A real ffmpeg behind a shell script that notes each file, and holds it back until the test lets that file through. */
export function gatedDecoder() {
  const folder = scratch();
  const [path, log, allowed] = ['ffmpeg', 'log', 'allowed'].map((name) => join(folder, name));
  writeFileSync(allowed, '');
  const script = `#!/bin/sh
echo "$*" >> '${log}'
until echo "$*" | grep -qFf '${allowed}'; do [ -e '${allowed}' ] || exit 1; sleep 0.05; done
exec '${FFMPEG}' "$@"
`;
  writeFileSync(path, script, { mode: 0o755 });
  return {
    path,
    /** Lets through every file whose path holds one of these texts. */
    allow: (...texts) => writeFileSync(allowed, texts.map((text) => `${text}\n`).join(''), { flag: 'a' }),
    /** The names of the FLAC files that it was asked to decode, in order. */
    started: () => (existsSync(log) ? readFileSync(log, 'utf8').match(/\w+(?=\.flac)/g) : null) ?? [],
  };
}
