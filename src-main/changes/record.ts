import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { Format } from '../../src-shared/formats.ts';
import type { FieldChange, GainField } from '../../src-shared/gain-tags.ts';
import type { SpelledField } from '../tags/editor.ts';
import { fieldChanges } from '../tags/edit/field-changes.ts';
import type { Patch } from './patches.ts';

// These two types are a stored format, which every later release must read: add to them, but change nothing in them.

/** One write to one file: first `steps` are baked into the audio, and then the patches are made. */
export interface Change {
  format: Format;
  /** The size and digest of the whole file before the write. */
  size: number;
  digest: string;
  /** That of the file after the write. Absent in library format 2, and where a crash kept it from being recorded. */
  digestAfter?: string;
  steps: number;
  patches: Patch[];
  fieldsBefore: SpelledField[];
  fieldsAfter: GainField[];
  /** Whether the write kept the modification time and the hard links. Undo does the same, whatever the settings are. */
  keptMtime: boolean;
  keptLinks: boolean;
  /** The file's device and creation time, which help to tell what has become of it. Absent in library format 2. */
  origin?: { device: string; createdMs: number };
}

/** A write that is about to be made, with all that it takes to finish it or take it back after a crash. */
export interface Intent {
  batch: number;
  /** The change that this write takes back. Absent if the write is itself a change of `batch`. */
  undoes?: number;
  path: string;
  inode: string;
  mtimeNs: string;
  /** Names the hidden copy. Null for a write in place. */
  token: string | null;
  audioBefore: string;
  audioAfter: string;
  change: Change;
  /** For a track of an album that is baked whole: a name that all its intents share, and how many they are. */
  album?: { token: string; tracks: number };
}

type StoredPatch = [offset: number, before: string, after: string];

function packPatch({ offset, before, after }: Patch): StoredPatch {
  return [offset, before.toString('base64'), after.toString('base64')];
}

function unpackPatch([offset, before, after]: StoredPatch): Patch {
  return { offset, before: Buffer.from(before, 'base64'), after: Buffer.from(after, 'base64') };
}

export function pack(record: Change | Intent): Uint8Array {
  return deflateRawSync(JSON.stringify(record, (key, value) => (key === 'patches' ? value.map(packPatch) : value)));
}

export function unpack<Record extends Change | Intent>(packed: Uint8Array): Record {
  const json = inflateRawSync(packed).toString();
  return JSON.parse(json, (key, value) => (key === 'patches' ? value.map(unpackPatch) : value));
}

export function changesIn(packedChange: Uint8Array): FieldChange[] {
  const { fieldsBefore, fieldsAfter } = unpack<Change>(packedChange);
  return fieldChanges(fieldsBefore, fieldsAfter);
}
