import { execFile } from 'node:child_process';
import { mkdirSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { findFfmpeg } from '../../src-main/audio/find-ffmpeg.ts';

/** From loud to quiet, in three formats. The last album has no cover. */
const ALBUMS = [
  { album: 'Café Nights', artist: 'Zoë', extension: 'flac', db: -3, cover: 'teal', titles: ['Dusk', 'Neon', 'Dawn'] },
  { album: '夜の海辺', artist: 'Minato', extension: 'mp3', db: -12, cover: 'navy', titles: ['Tide', 'Harbour'] },
  { album: 'Quiet Hours', artist: 'Amber', extension: 'ogg', db: -26, cover: null, titles: ['Hush', 'Murmur'] },
];

const TRACK_SECONDS = 6;
/** A file that was written a moment ago may be taken for one that is still arriving. */
const LONG_AGO = new Date('2020-01-01');

async function generate(path: string, source: string, ...args: string[]): Promise<void> {
  const input = ['-nostdin', '-v', 'error', '-f', 'lavfi', '-i', source];
  await promisify(execFile)(findFfmpeg(null), [...input, ...args, `file:${path}`]);
  utimesSync(path, LONG_AGO, LONG_AGO);
}

/** Fills a folder with a few albums of plucked tones. */
export async function generateMusic(music: string): Promise<void> {
  for (const { album, artist, extension, db, cover, titles } of ALBUMS) {
    const folder = join(music, artist, album);
    mkdirSync(folder, { recursive: true });
    const tracks = titles.map((title, index) => {
      const wave = `${10 ** ((db - index) / 20)}*sin(2*PI*${220 * (index + 2)}*t)*exp(-2*(t-floor(t)))`;
      const tags = Object.entries({ title, album, artist, track: index + 1 });
      const metadata = tags.flatMap(([key, value]) => ['-metadata', `${key}=${value}`]);
      const path = join(folder, `${index + 1} ${title}.${extension}`);
      return generate(path, `aevalsrc=${wave}|${wave}:s=44100:d=${TRACK_SECONDS}`, ...metadata);
    });
    await Promise.all(tracks);
    if (cover) await generate(join(folder, 'cover.png'), `color=${cover}:s=300x300`, '-frames:v', '1');
  }
}
