import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { scratch, sha256 } from '../support/files.ts';
import { ffmpeg, FFMPEG, makeTone } from '../support/programs.ts';

/** By EBU Tech 3341, a stereo 1 kHz tone that peaks at N dB measures N LUFS. */
const ALBUMS = [
  { album: 'Café Nights', artist: 'Zoë', extension: 'flac', tracks: { Dusk: -10, Dawn: -10 } },
  { album: 'Quiet Hours', artist: 'Amber', extension: 'flac', tracks: { Hush: -23, Murmur: -23 } },
  { album: '夜の海辺', artist: 'Minato', extension: 'mp3', tracks: { Tide: -6 } },
];

let original;

/** A new copy of three small albums, of which the first has a cover. */
export function collection() {
  if (!original) {
    original = scratch();
    for (const { album, artist, extension, tracks } of ALBUMS) {
      for (const [index, [title, db]] of Object.entries(tracks).entries()) {
        const tags = { title, album, artist, track: index + 1 };
        makeTone(join(original, album, `${title}.${extension}`), { db, seconds: 1 + index, tags });
      }
    }
    ffmpeg('-f', 'lavfi', '-i', 'color=teal:s=64x64', '-frames:v', '1', join(original, 'Café Nights', 'cover.png'));
  }
  const folder = join(scratch(), 'Music');
  cpSync(original, folder, { recursive: true });
  return folder;
}

export function hashes(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => /\.\w+$/.test(name));
  return Object.fromEntries(names.map((name) => [name.replaceAll('\\', '/'), sha256(join(folder, name))]));
}

/** The names of the files that differ from an earlier `hashes`. */
export function changedSince(before, folder) {
  const now = hashes(folder);
  return Object.keys({ ...before, ...now })
    .filter((name) => now[name] !== before[name])
    .sort();
}

/** A gain tag in dB as ffmpeg reads it, or null. */
export function gainTag(path, kind = 'TRACK') {
  const { stdout } = spawnSync(FFMPEG, ['-v', 'error', '-i', `file:${path}`, '-f', 'ffmetadata', '-']);
  const [, text] = String(stdout).match(new RegExp(`REPLAYGAIN_${kind}_GAIN=(.*)`, 'i')) ?? [];
  return text === undefined ? null : parseFloat(text);
}

export const button = (within, name) => within.getByRole('button', { name, exact: typeof name === 'string' });
export const card = (page, name) => page.getByRole('grid', { name: 'Albums' }).getByRole('gridcell', { name });
export const row = (page, name) => page.getByRole('row', { name, exact: true });
export const toast = (page, text) => page.getByRole('status').filter({ hasText: text });

/** The names of the covers or rows on screen, in order. */
export function listed(page) {
  return page
    .locator('[role=grid] [aria-selected]')
    .evaluateAll((items) =>
      items.map(
        (item) => item.ariaLabel ?? [...item.querySelectorAll('bdi')].map((line) => line.textContent).join(', '),
      ),
    );
}

export async function chooseFromMenu(item, name) {
  await item.click({ button: 'right' });
  await item.page().getByRole('menuitem', { name, exact: true }).click();
}
