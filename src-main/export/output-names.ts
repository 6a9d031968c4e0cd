import { dirname, extname, join, parse, sep } from 'node:path';

export interface NamingRules {
  out: string;
  /** The extension of the copies, with its dot. */
  extension: string;
  /** For FAT, exFAT and Windows shares, which refuse some characters. */
  portable: boolean;
}

export interface Placed {
  /** The original's real path. */
  path: string;
  /** Where the original lies, relative to the top of what is exported. */
  place: string;
}

const MAX_NAME_BYTES = 255;

/** Two names have the same key if any common file system would take them for one file. */
export function nameKey(path: string): string {
  return path.toLowerCase().toUpperCase().normalize('NFD');
}

function portableName(name: string): string {
  return name.replace(/[<>:"\\|?*\p{Cc}]|[. ]$/gu, '_').replace(/^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i, '$1_');
}

function shortened(stem: string, ending: string): string {
  const characters = [...stem];
  while (Buffer.byteLength(characters.join('') + ending) > MAX_NAME_BYTES) characters.pop();
  return characters.join('') + ending;
}

/** The names to try for a copy, in order: `Song.flac`, `Song (mp3).flac`, `Song (2).flac` and so on. */
function* candidates(place: string, { out, extension, portable }: NamingRules): Generator<string, never> {
  const { dir, name, ext } = parse(portable ? place.split(sep).map(portableName).join(sep) : place);
  // In `01. Intro`, what follows the dot is no extension.
  const [stem, kind] = /^\.[\w+]{1,5}$/.test(ext) ? [name, ext.toLowerCase()] : [name + ext, extension];
  const named = (suffix: string): string => join(out, dir, shortened(stem, suffix + extension));
  yield named('');
  if (kind !== extension) yield named(` (${kind.slice(1)})`);
  for (let number = 2; ; number++) yield named(` (${number})`);
}

/**
 * Gives each copy a name of its own, which is the same whenever the same files are exported. A copy whose plain name
 * belongs to an original gets null: under another name, each later export would take it for an original and copy it again.
 */
export function outputNames(files: Placed[], rules: NamingRules): (string | null)[] {
  const originals = new Set(files.map(({ path }) => nameKey(path)));
  const taken = new Set(originals);
  const claim = (path: string): boolean => !taken.has(nameKey(path)) && Boolean(taken.add(nameKey(path)));
  const entries = files.map(({ place }) => {
    const plain = candidates(place, rules).next().value;
    const rank = `${Number(extname(place).toLowerCase() !== rules.extension)}${place}`;
    return { place, plain, rank, output: originals.has(nameKey(plain)) ? null : (undefined as string | undefined) };
  });
  for (const { plain } of entries) for (let folder = dirname(plain); claim(folder);) folder = dirname(folder);

  // Plain names are handed out first. If two originals want one name, the one that is already in the copy's format gets it.
  const ranked = entries.filter(({ output }) => output !== null).sort((a, b) => (a.rank < b.rank ? -1 : 1));
  for (const entry of ranked) if (claim(entry.plain)) entry.output = entry.plain;
  for (const entry of ranked) entry.output ??= candidates(entry.place, rules).find(claim);
  return entries.map(({ output }) => output ?? null);
}
