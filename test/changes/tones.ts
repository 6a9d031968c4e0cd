import { extname, join } from 'node:path';
import { copyInto, scratch } from '../support/files.ts';
import { ffmpeg, makeTone } from '../support/programs.ts';

export const MP3_STEP_DB = 1.50515;

const made = new Map();

/** Puts a 1 kHz tone of the album "A" into the workshop's folder. Each kind and level is encoded only once. */
export function addTone(shop, name, db) {
  const key = `${db}${extname(name)}`;
  const args = key.endsWith('.opus') ? ['-c:a', 'libopus'] : [];
  if (!made.has(key)) made.set(key, makeTone(join(scratch(), key), { db, tags: { album: 'A' }, args }));
  return copyInto(shop.folder, made.get(key), name);
}

/** The mean square of what ffmpeg decodes, in dB. */
export function decodedDb(path) {
  const bytes = ffmpeg('-i', path, '-f', 'f32le', '-');
  let sum = 0;
  for (let offset = 0; offset < bytes.length; offset += 4) sum += bytes.readFloatLE(offset) ** 2;
  return 10 * Math.log10(sum / (bytes.length / 4));
}

/** Gives a function that tells by how many MP3 steps each file's decoded level has moved since this call. */
export function watchSteps(paths) {
  const before = paths.map(decodedDb);
  return () => paths.map((path, i) => Math.round((decodedDb(path) - before[i]) / MP3_STEP_DB) + 0);
}
