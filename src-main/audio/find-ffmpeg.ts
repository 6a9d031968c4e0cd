import { accessSync, constants, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, delimiter, isAbsolute, join, resolve } from 'node:path';
import { Problem } from '../../src-shared/problem.ts';
import { unpacked } from '../base/installation.ts';

export const HOW_TO_GET_FFMPEG = 'Install ffmpeg, or give its path in the settings or in EVENGAIN_FFMPEG.';

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Relative entries are passed over: they would find a program in whichever music folder is the current one. */
function onPath(name: string): string | undefined {
  const file = process.platform === 'win32' && !/\.exe$/i.test(name) ? `${name}.exe` : name;
  const folders = (process.env.PATH ?? '').split(delimiter).map((folder) => folder.replaceAll('"', ''));
  return folders
    .filter((folder) => isAbsolute(folder))
    .map((folder) => join(folder, file))
    .find(isProgram);
}

/** Both packages are optional, and may be there without their program. One exports its path, the other `{ path }`. */
function fromPackage(name: string): string | undefined {
  try {
    const exported = createRequire(import.meta.filename)(name) as string | { path: string };
    return [unpacked(typeof exported === 'string' ? exported : exported.path)].find(isProgram);
  } catch {
    return undefined;
  }
}

function named(name: string, origin: string): string {
  const path = (basename(name) === name ? onPath(name) : undefined) ?? resolve(name);
  if (isProgram(path)) return path;
  throw new Problem(
    'no-decoder',
    `The ffmpeg named in ${origin}, ${name}, is missing or is not a program. Correct that path, or remove it.`,
  );
}

/** The absolute path of the ffmpeg to use. It starts no process, so the program may yet turn out not to work. */
export function findFfmpeg(configured: string | null): string {
  if (process.env.EVENGAIN_FFMPEG) return named(process.env.EVENGAIN_FFMPEG, 'EVENGAIN_FFMPEG');
  if (configured) return named(configured, 'the settings');
  const found = fromPackage('ffmpeg-static') ?? onPath('ffmpeg') ?? fromPackage('@ffmpeg-installer/ffmpeg');
  if (found === undefined) throw new Problem('no-decoder', `No ffmpeg was found. ${HOW_TO_GET_FFMPEG}`);
  return found;
}
