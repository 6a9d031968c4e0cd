// Worker tasks that look for the other discs of an album among folders that the index does not know.

import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { withFileAsync } from '../base/file-source.ts';
import { entriesOf } from '../base/folder-entries.ts';
import { mayBePlaceholder } from '../base/placeholders.ts';
import { readMetadata } from '../metadata/read-metadata.ts';
import type { TrackTags } from '../metadata/track-tags.ts';
import { identify } from '../tags/registry.ts';
import { isAudioName, isWalkedFolder } from './admission.ts';

/** For each folder, those in it that a walk would enter. */
export function subfolders(folders: string[]): string[][] {
  return folders.map((folder) => {
    try {
      const entries = entriesOf(folder).filter((entry) => entry.isDirectory());
      return entries.map(({ name }) => join(folder, name)).filter(isWalkedFolder);
    } catch {
      return [];
    }
  });
}

function tagsAt(path: string | Buffer): Promise<TrackTags | null> {
  // Node opens a path that is given as bytes, whatever its types say of ours.
  return withFileAsync(path as string, async (file) => (await readMetadata(file, identify(file))).tags).catch(
    () => null,
  );
}

const FILES_TRIED = 3;

/** The tags of a track in the folder that names its album. */
export async function sampleTags({
  folder,
  mayDownload,
}: {
  folder: string;
  mayDownload: boolean;
}): Promise<TrackTags | 'unreadable' | null> {
  let names: string[];
  try {
    const entries = entriesOf(folder);
    names = entries.filter((entry) => entry.isFile() && isAudioName(entry.name)).map(({ name }) => name);
    if (!mayDownload) names = names.filter((name) => !mayBePlaceholder(statSync(join(folder, name))));
  } catch {
    return 'unreadable';
  }
  for (const name of names.slice(0, FILES_TRIED)) {
    const tags = await tagsAt(join(folder, name));
    if (tags?.albumTitle) return tags;
  }
  return null;
}

/** A file whose name is not UTF-8 cannot be handed to ffmpeg or stored, but its tags can tell which album misses it. */
export async function tagsOfUnnameable({ folder, name }: { folder: string; name: string }): Promise<TrackTags | null> {
  if (!name.includes('\ufffd')) return null;
  try {
    const entries = readdirSync(folder, { encoding: 'buffer', withFileTypes: true });
    const entry = entries.find((candidate) => candidate.isFile() && candidate.name.toString() === name);
    const path = entry && Buffer.concat([Buffer.from(join(folder, '/')), entry.name]);
    return path && !mayBePlaceholder(statSync(path)) ? await tagsAt(path) : null;
  } catch {
    return null;
  }
}
