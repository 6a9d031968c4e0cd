import { makeTone } from './programs.ts';
import { join, relative } from 'node:path';

let tones = 0;

/** A short tone whose audio is unlike any other's, so that it is measured by itself. */
export function track(folder, name, { db = -23, seconds = 1, tags = {}, ...options } = {}) {
  return makeTone(join(folder, name), { db, seconds: seconds + ++tones / 48000, tags, ...options });
}

/** A report's albums as sorted lists of their tracks' relative paths. */
export function albumsOf(report, folder) {
  return report.albums
    .map((album) => report.tracks.filter((entry) => entry.albumId === album.id))
    .map((entries) => entries.map((entry) => relative(folder, entry.path).replaceAll('\\', '/')).sort())
    .sort();
}

export const entryOf = (report, path) => report.tracks.find((entry) => entry.path === path);

/** The loudness of equally long passages, none of which is gated out. */
export const pooled = (...lufs) =>
  10 * Math.log10(lufs.reduce((sum, level) => sum + 10 ** (level / 10), 0) / lufs.length);
