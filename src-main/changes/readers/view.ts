import { hash } from 'node:crypto';
import type { Format } from '../../../src-shared/formats.ts';
import type { ByteSource } from '../../base/byte-source.ts';

/** One version of a file. One that exists only in memory has no path. */
export interface Version {
  path: string | null;
  file: ByteSource;
}

/** What a reader finds in a file. */
export interface View {
  /** What it takes the file for. Two views of different kinds cannot be compared. */
  kind: string;
  /** The numbers under each key that `gainKeyOf` knows. */
  gain: Map<string, number[]>;
  /** One line for each tag that has nothing to do with gain: its name, a tab, and a hash of its value. */
  others: string[];
}

export interface Reader {
  name: string;
  /** Null or an error if it cannot read this. */
  read(version: Version, format: Format): Promise<View | null>;
}

const ABOUT_GAIN =
  /replay_?gain|r128_(track|album)_gain|rg_(radio|peak|audiophile)|mp3r?gain_|evengain_bake|itunnorm|applesoundcheck|\b(rva2|rgad)$/i;

/** One spelling for the keys that players read, however a reader names them. Matroska's have no track or album part. */
function gainKeyOf(name: string): string | undefined {
  return /(replaygain(track|album)?(gain|peak)|r128(track|album)gain)$/.exec(
    name.toLowerCase().replaceAll('_', ''),
  )?.[0];
}

export function addGain(gain: View['gain'], name: string, text: string): void {
  const key = gainKeyOf(name);
  const value = parseFloat(text.replace(',', '.'));
  if (key && Number.isFinite(value)) gain.set(key, [...(gain.get(key) ?? []), value]);
}

function hashOf(value: unknown): string {
  const json = JSON.stringify(value, function (this: Record<string, unknown>, key, part: unknown) {
    if (typeof part === 'bigint') return String(part);
    return this[key] instanceof Uint8Array ? hash('sha1', this[key]) : part;
  });
  return hash('sha1', json ?? '');
}

export function viewOf(kind: string, tags: Iterable<[name: string, value: unknown]>): View {
  const view: View = { kind, gain: new Map(), others: [] };
  for (const [name, value] of tags) {
    if (!ABOUT_GAIN.test(name)) view.others.push(`${name}\t${hashOf(value)}`);
    else for (const text of [value].flat()) addGain(view.gain, name, String(text));
  }
  return view;
}
