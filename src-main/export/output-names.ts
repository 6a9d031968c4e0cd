import { dirname, extname, join, parse, sep } from 'node:path';

export interface NamingRules {
  out: string;
  /** With its dot. */
  extension: string;
  /** For FAT, exFAT and Windows shares, which refuse some characters. */
  portable: boolean;
}

export interface Placed {
  /** The original's real path. */
  path: string;
  /** Where it lies, relative to the top of what is exported. */
  place: string;
}

const MAX_NAME_BYTES = 255;

/** Equal for names that any common file system takes for one. */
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

/** `Song.flac`, and for where that is taken `Song (mp3).flac`, `Song (2).flac` and so on. */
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
 * A name of its own for each copy, which is the same whenever the same files are exported. Null where the plain name is
 * that of one of the originals: any other would be taken for an original by the next export, which would never end.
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

  // Plain names go first, and among rivals to the file that has the copy's format.
  const ranked = entries.filter(({ output }) => output !== null).sort((a, b) => (a.rank < b.rank ? -1 : 1));
  for (const entry of ranked) if (claim(entry.plain)) entry.output = entry.plain;
  for (const entry of ranked) entry.output ??= candidates(entry.place, rules).find(claim);
  return entries.map(({ output }) => output ?? null);
}
