// What the names of folders and albums say about discs.

import { basename, dirname, join } from 'node:path';

const NUMBER_WORDS = ['one', 'two', 'three', 'four', 'five', 'six', 'seven', 'eight', 'nine', 'ten'];
const ROMAN_NUMERALS = ['i', 'ii', 'iii', 'iv', 'v', 'vi', 'vii', 'viii', 'ix', 'x'];
const LETTERS = [...'abcdefgh'];

/** `CD1`, `Disc 2 - Live`, `disk_03`, `(Disc One)`; not `Disco`, `CD Singles` or `CD 1999`. */
const DISC_FOLDER = new RegExp(
  String.raw`^[([]?(?:cd|dis[ck])[\s._#-]*(\d{1,3}|${NUMBER_WORDS.join('|')})(?![\p{L}\d])`,
  'iu',
);

/** Two digits at most, and none that counts bits: `CD 320` and `Vinyl 24 bit` name editions. */
function markerFor(words: string): string {
  const spelled = [...NUMBER_WORDS, ...ROMAN_NUMERALS, ...LETTERS].join('|');
  const number = String.raw`[\s._#-]*(\d{1,2})|[\s._#-]+(${spelled})`;
  return String.raw`(?<!\p{L})(?:${words})(?:${number})(?:\s*(?:of|/|von|de)\s*\d{1,2})?(?![\p{L}\d]|[\s-]*bit)`;
}

/** Words that number nothing but the discs of one release. Taggers name a folder after MusicBrainz's kind of medium. */
const DISC = new RegExp(markerFor('cd|dis[ck]|disque|диск|dvd|sacd|digital media|medium|vinyl|side'), 'iu');
/** Words that may number discs, or else albums. */
const VOLUME = new RegExp(markerFor('vol|volume|part|pt|lp|tape|cassette|disco'), 'iu');
const DISC_IN_TITLE = new RegExp(String.raw`(?<=[^\s,:([–-])[\s,:–-]*[([]?${markerFor('cd|dis[ck]')}[)\]]?$`, 'iu');

function numberIn(match: RegExpExecArray | null): number | null {
  if (!match) return null;
  const text = (match[1] ?? match[2] ?? '').toLowerCase();
  const spelled = [NUMBER_WORDS, ROMAN_NUMERALS, LETTERS].find((names) => names.includes(text));
  return spelled ? spelled.indexOf(text) + 1 : Number(text);
}

/** The same for names that differ only in case, spacing or Unicode form. Empty for no name. */
export function nameKeyOf(name: string | null): string {
  return (name ?? '').normalize('NFKC').toUpperCase().toLowerCase().replace(/\s+/g, '');
}

/** `Title` for `Title (Disc 2)`. */
export function withoutDisc(albumTitle: string): string {
  return albumTitle.replace(DISC_IN_TITLE, '');
}

export function titleKeyOf(albumTitle: string | null): string {
  return nameKeyOf(albumTitle && withoutDisc(albumTitle));
}

export function isDiscFolder(folder: string): boolean {
  return DISC_FOLDER.test(basename(folder));
}

/** The folder of a file's album: its own, or the parent of a disc folder. */
export function homeOf(path: string): string {
  const folder = dirname(path);
  return isDiscFolder(folder) ? dirname(folder) : folder;
}

function stemBy(marker: RegExp, folder: string): string | null {
  const name = basename(folder);
  return marker.test(name) ? join(dirname(folder), nameKeyOf(name.replace(marker, '#'))) : null;
}

/** The same for neighbours such as `Title CD1` and `Title CD2`. Null for a folder whose name numbers no disc. */
export function discStemOf(folder: string): string | null {
  return stemBy(DISC, folder);
}

/** Like `discStemOf`, but also for `Vol. 1` and `Vol. 2`, which are one album only if their tags agree. */
export function volumeStemOf(folder: string): string | null {
  return discStemOf(folder) ?? stemBy(VOLUME, folder);
}

/** A disc's folder outranks the tag, since rippers often tag each disc as 1 of 1. Null if nothing tells. */
export function discOf(path: string, tags: { discNumber: number | null; albumTitle: string | null }): number | null {
  const name = basename(dirname(path));
  return (
    numberIn(DISC_FOLDER.exec(name) ?? DISC.exec(name) ?? DISC_IN_TITLE.exec(tags.albumTitle ?? '')) ??
    tags.discNumber ??
    numberIn(VOLUME.exec(name))
  );
}

/** Folders side by side, or one directly within the other. */
export function areNeighbours(a: string, b: string): boolean {
  return dirname(a) === dirname(b) || dirname(a) === b || dirname(b) === a;
}
