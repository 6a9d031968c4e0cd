import { statSync } from 'node:fs';
import { basename, dirname, extname, isAbsolute, sep } from 'node:path';
import picomatch from 'picomatch';
import { FORMATS } from '../../src-shared/formats.ts';

/** Only these are opened when a folder is walked. What a file really is comes from its bytes. */
const AUDIO_EXTENSIONS = new Set(
  Object.values(FORMATS).flatMap(({ extensions }) => extensions.map((name) => `.${name}`)),
);

/** A file with one of these endings may be a film with no sound, which is nobody's fault. */
const VIDEO_EXTENSIONS = new Set(['.asf', '.mkv', '.mp4', '.webm']);

/** What NAS boxes and desktops keep for themselves: thumbnails, snapshots and deleted files. */
const SYSTEM_FOLDERS = new Set([
  ...['@eadir', '@recycle', '@recently-snapshot', '#recycle', '#snapshot', '.@__thumb', '.recycle'],
  ...['.snapshot', '.snapshots', '.zfs', 'lost+found'],
  ...['$recycle.bin', 'system volume information'],
  ...['__macosx', '.appledouble', '.spotlight-v100', '.fseventsd', '.temporaryitems', 'network trash folder'],
]);

/** Resource forks, trash folders, and the copies that Evengain makes while it writes. */
const LITTER = /^\.(_|trash(es|-\d+)?$|evengain-)/i;

export const IGNORE_MARKER = '.evengain-ignore';
export const MAX_FOLDER_DEPTH = 128;

/** One leading dot hides a name. More are a title, such as "...And Justice for All", and so is ".38 Special". */
export function isHidden(name: string): boolean {
  return /^\.(?![.\d])/.test(name);
}

/** It is the system's, and never the user's music. */
export function isLitter(name: string): boolean {
  return LITTER.test(name) || SYSTEM_FOLDERS.has(name.toLowerCase());
}

export function hasAudioExtension(name: string): boolean {
  return AUDIO_EXTENSIONS.has(extname(name).toLowerCase());
}

export function mayBeSilentFilm(name: string): boolean {
  return VIDEO_EXTENSIONS.has(extname(name).toLowerCase()) || !hasAudioExtension(name);
}

export function isAudioName(name: string): boolean {
  return hasAudioExtension(name) && !isHidden(name);
}

function isDriveRoot(folder: string): boolean {
  try {
    return dirname(folder) === folder || statSync(folder).dev !== statSync(dirname(folder)).dev;
  } catch {
    return false;
  }
}

/** Older versions of Windows keep deleted files under these names. Anywhere else, Recycler is an album. */
export function isRecycleBin(folder: string): boolean {
  return /^recycle[rd]$/i.test(basename(folder)) && isDriveRoot(dirname(folder));
}

export function isWalkedFolderName(name: string): boolean {
  return !isHidden(name) && !isLitter(name);
}

export function isWalkedFolder(path: string): boolean {
  return isWalkedFolderName(basename(path)) && !isRecycleBin(path);
}

function toPattern(path: string): string {
  return (sep === '/' ? path : path.replaceAll(sep, '/')).normalize('NFC');
}

/** A glob that matches this path alone. Brackets do the escaping, since on Windows a backslash is a separator. */
export function literalGlob(path: string): string {
  return toPattern(path).replace(/[*?[\]{}()!+@|"\\]/g, (character) =>
    character === '\\' ? '\\\\' : character === '!' ? '@(!)' : `[${character}]`,
  );
}

/** A glob that is not absolute matches at any depth: `Podcasts`, `*.wav`, `Live/19??`. Case is ignored. */
export function excluder(globs: string[]): (path: string) => boolean {
  if (globs.length === 0) return () => false;
  const patterns = globs.map((glob) => toPattern(isAbsolute(glob) ? glob : `**/${glob}`).replace(/(?<=.)\/+$/, ''));
  const matches = picomatch(patterns, { dot: true, nocase: true });
  return (path) => matches(toPattern(path));
}
