import { lstatSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { EXPORT_FORMATS, type ExportFormat } from '../../src-shared/export-values.ts';
import { realPath } from '../base/real-path.ts';
import { nameKey, outputNames } from './output-names.ts';
import { placesOf, type Tree } from './places.ts';
import { removeQuietly, sweepWorkFiles, workPathBeside } from './work-files.ts';

export interface DestinationRequest extends Tree {
  /** Every original, even those that cannot be read: they must not be replaced either. */
  paths: string[];
  /** A real path, of a folder that exists. */
  out: string;
  format: ExportFormat;
  overwrite: boolean;
}

/** Null where the copy would land on one of the originals. */
export type Destination = {
  output: string;
  /** The real path of the file that already has the output's name, if there is one. */
  occupant: string | null;
} | null;

/** Null if the look fails. A file that is missing or out of reach gets its error later, when its copy is written. */
function attempt<T>(look: () => T): T | null {
  try {
    return look();
  } catch {
    return null;
  }
}

function takesAnyName(out: string): boolean {
  const probe = `${workPathBeside(join(out, 'probe'))}?`;
  const takes = attempt(() => writeFileSync(probe, '', { flag: 'wx' })) !== null;
  removeQuietly(probe);
  return takes;
}

/** A key that all the names of one file share. Null on network drives that give their files no numbers. */
function identityOf(path: string): string | null {
  const stats = attempt(() => statSync(path, { bigint: true }));
  return stats?.ino ? `${stats.dev}:${stats.ino}` : null;
}

/** Names every copy, and finds out what is in its way. */
export function planDestinations({ paths, out, format, overwrite, ...tree }: DestinationRequest): Destination[] {
  const files = placesOf(paths, tree).map((place, index) => ({ path: paths[index]!, place }));
  const outputs = outputNames(files, {
    out,
    extension: EXPORT_FORMATS[format].extension,
    portable: !takesAnyName(out),
  });
  for (const folder of new Set(outputs.flatMap((output) => (output === null ? [] : dirname(output))))) {
    attempt(() => sweepWorkFiles(folder));
  }
  // Links, mounts and letter case can all give an original a second name.
  const originals = new Set(overwrite ? paths.flatMap((path) => [nameKey(path), identityOf(path) ?? path]) : []);
  return outputs.map((output) => {
    if (output === null) return null;
    if (!attempt(() => lstatSync(output, { throwIfNoEntry: false }))) return { output, occupant: null };
    const occupant = attempt(() => realPath(output)) ?? output;
    return originals.has(nameKey(occupant)) || originals.has(identityOf(output) ?? '') ? null : { output, occupant };
  });
}
