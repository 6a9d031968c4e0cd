import { extname, isAbsolute, sep } from 'node:path';
import picomatch from 'picomatch';

/** Only these are opened when a folder is walked. What a file really is comes from its bytes. */
const AUDIO_EXTENSIONS = new Set(
  `aac ac3 adts aif aifc aiff alac ape asf au caf dff dsf dts eac3 flac m4a m4b m4r mka mkv mp+ mp1 mp2 mp3 mp4 mpa mpc
   mpga mpp oga ogg opus rf64 shn spx tak tta w64 wav wave weba webm wma wv`
    .split(/\s+/)
    .map((extension) => `.${extension}`),
);

/** What NAS boxes, Windows and Linux keep for themselves: thumbnails, snapshots and deleted files. */
const SYSTEM_FOLDERS = new Set([
  '@eadir',
  '@recycle',
  '@recently-snapshot',
  '#recycle',
  '#snapshot',
  '$recycle.bin',
  'recycler',
  'system volume information',
  'lost+found',
  '__macosx',
  'network trash folder',
]);

export const IGNORE_MARKER = '.evengain-ignore';
export const MAX_FOLDER_DEPTH = 128;

/** One leading dot hides a name. More are a title, such as "...And Justice for All". */
function isHidden(name: string): boolean {
  return name.startsWith('.') && !name.startsWith('..');
}

export function isAudioName(name: string): boolean {
  return AUDIO_EXTENSIONS.has(extname(name).toLowerCase()) && !isHidden(name);
}

export function isWalkedFolderName(name: string): boolean {
  return !isHidden(name) && !SYSTEM_FOLDERS.has(name.toLowerCase());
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
