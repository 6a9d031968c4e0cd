import { cpSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { openEngine } from '../../src-main/engine/engine.ts';
import { makeTone } from '../support/programs.ts';

const OLD_GAIN = { replaygain_track_gain: '-1.5 dB', REPLAYGAIN_ALBUM_GAIN: '+2.00 dB' };
const MP3 = ['-b:a', '128k'];

/** `music` and `drive` are the library's folders. Each tone has a level of its own, so no two have the same audio. */
const TRACKS = [
  { name: 'music/A/1.mp3', db: -12, args: MP3 },
  { name: 'music/A/2.mp3', db: -25, args: MP3, tags: OLD_GAIN },
  { name: 'music/A/3.opus', db: -15 },
  { name: 'music/B/4.flac', db: -20, tags: OLD_GAIN },
  { name: 'music/B/5.m4a', db: -17 },
  { name: 'drive/C/6.ogg', db: -22 },
  { name: 'drive/C/7.mp3', db: -10, args: MP3 },
];
const LIBRARY_FOLDERS = ['music', 'drive'];

/** Makes the files, and a library that has measured them, for every run to start from. */
export async function prepareWorld(root) {
  const [live, first] = [join(root, 'live'), join(root, 'first')];
  for (const { name, tags, ...tone } of TRACKS) {
    makeTone(join(live, name), { ...tone, seconds: 1, tags: { album: dirname(name), title: name, ...tags } });
  }
  const engine = await openEngine({ dataDir: join(live, 'data'), keepUp: false });
  const paths = LIBRARY_FOLDERS.map((name) => join(live, name));
  for (const path of paths) await engine.call('folders.add', { path });
  await engine.call('scan', { selection: { paths } });
  await engine.close();
  renameSync(live, first);
}

/** Real files, a real engine, and beside them all that the model knows. */
export class World {
  /**
   * Each has its `name`, the `db` of its tone, the `state` in which the judge last saw it, the `base` state to which
   * undoing everything must lead, and its `changes` that are not yet undone, oldest first.
   */
  files = [];
  /** Files that were deleted, whose changes a copy may still take over. */
  deleted = [];
  batches = [];
  isUnplugged = false;
  serial = 0;

  constructor(root, judge, tally) {
    Object.assign(this, { judge, tally, first: join(root, 'first'), live: join(root, 'live') });
  }

  async open() {
    rmSync(this.live, { recursive: true, force: true });
    cpSync(this.first, this.live, { recursive: true });
    for (const { name, db } of TRACKS) {
      const state = await this.judge.stateOf(this.path(name));
      this.files.push({ name, origin: name, db, state, base: state, changes: [], isExact: true });
    }
    await this.restart();
  }

  async restart() {
    await this.engine?.close();
    this.engine = await openEngine({ dataDir: this.path('data'), keepUp: false });
  }

  path(name) {
    return join(this.live, name);
  }

  nameOf(path) {
    return relative(this.live, path).replaceAll(sep, '/');
  }

  isInReach({ name }) {
    return !(this.isUnplugged && name.startsWith('drive/'));
  }

  get inReach() {
    return this.files.filter((file) => this.isInReach(file));
  }

  get libraryFolders() {
    return this.isUnplugged ? ['music'] : LIBRARY_FOLDERS;
  }

  /** An unplugged drive leaves its empty mount point behind. */
  setUnplugged(isUnplugged) {
    if (isUnplugged === this.isUnplugged) return;
    const [mounted, away] = [this.path('drive'), this.path('away')];
    if (isUnplugged) {
      renameSync(mounted, away);
      mkdirSync(mounted);
    } else {
      rmSync(mounted, { recursive: true });
      renameSync(away, mounted);
    }
    this.isUnplugged = isUnplugged;
  }

  namesOnDisk() {
    return [...LIBRARY_FOLDERS, 'backup']
      .filter((folder) => readdirSync(this.live).includes(folder))
      .flatMap((folder) => readdirSync(this.path(folder), { recursive: true, withFileTypes: true }))
      .filter((entry) => !entry.isDirectory())
      .map((entry) => this.nameOf(join(entry.parentPath, entry.name)))
      .sort();
  }
}

export function isUnder({ name }, place) {
  return name === place || name.startsWith(`${place}/`);
}
