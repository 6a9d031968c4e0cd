// Larger collections, cut from the one album. No two files have the same audio, which Evengain would measure only once.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Bench } from './bench.ts';
import { album, cached, convert, filesIn, FORMATS, secondsOfCdAudio } from './corpus.ts';
import { runAll } from './timing.ts';

interface Cut {
  /** Which song of the album it is cut from, counted from 0. */
  song: number;
  /** Counted from 0. */
  album: number;
  track: number;
  startSeconds?: number;
  seconds: number;
}

const THREE_HOURS_SECONDS = 3 * 3600;
export const SHORT_FILES = { count: 200, seconds: 5, inAlbum: 20 };
/** Longer than a frame of any format, so that two cuts never end on the same one. */
const STEP_SECONDS = 0.25;

async function songSeconds(bench: Bench): Promise<number[]> {
  return filesIn(await album(bench, 'WAV'))
    .sort()
    .map(secondsOfCdAudio);
}

async function collection(bench: Bench, name: string, format: string, cuts: Cut[]): Promise<string> {
  const songs = filesIn(await album(bench, format)).sort();
  const { extension, encoder } = FORMATS[format]!;
  // A copied FLAC stream would keep the whole song's length in its header.
  const codec = format === 'FLAC' ? encoder : ['-c:a', 'copy'];
  return cached(bench, name, (root) => {
    const outputOf = ({ album, track, startSeconds, seconds }: Cut): string[] => {
      const tags = { artist: `Artist ${album + 1}`, album: `Album ${album + 1}`, title: `Track ${track + 1}` };
      mkdirSync(join(root, tags.album), { recursive: true });
      return [
        ...(startSeconds ? ['-ss', startSeconds.toFixed(3)] : []),
        ...['-t', seconds.toFixed(3), ...codec, '-map_metadata', '-1'],
        ...Object.entries({ ...tags, track: track + 1 }).flatMap(([key, value]) => ['-metadata', `${key}=${value}`]),
        join(root, tags.album, `${String(track + 1).padStart(2, '0')}.${extension}`),
      ];
    };
    const commands = [...Map.groupBy(cuts, ({ song }) => song)].map(([song, ofSong]) =>
      convert(bench, '-i', songs[song]!, ...ofSong.flatMap(outputOf)),
    );
    return runAll(commands, bench.jobs);
  });
}

async function threeHoursIn(bench: Bench, albums: number): Promise<Cut[]> {
  const lengths = await songSeconds(bench);
  const share = THREE_HOURS_SECONDS / albums / lengths.reduce((sum, seconds) => sum + seconds);
  const cuts = Array.from({ length: albums }, (_, album) =>
    lengths.map((seconds, song) => ({ song, album, track: song, seconds: seconds * share - album * STEP_SECONDS })),
  );
  return cuts.flat();
}

export async function fourAlbums(bench: Bench, format: string): Promise<string> {
  return collection(bench, `${format}-four-albums`, format, await threeHoursIn(bench, 4));
}

export async function sixteenAlbums(bench: Bench, format: string): Promise<string> {
  return collection(bench, `${format}-sixteen-albums`, format, await threeHoursIn(bench, 16));
}

export async function shortFiles(bench: Bench): Promise<string> {
  const { length } = await songSeconds(bench);
  const { count, seconds, inAlbum } = SHORT_FILES;
  const cuts = Array.from({ length: count }, (_, index) => ({
    song: index % length,
    album: Math.floor(index / inAlbum),
    track: index % inAlbum,
    startSeconds: (2 + Math.floor(index / length)) * seconds,
    seconds,
  }));
  return collection(bench, 'MP3-short-files', 'MP3', cuts);
}

/** Whole songs as MP3, in albums of the first album's length. */
export async function manySongs(bench: Bench, count: number): Promise<string> {
  const lengths = await songSeconds(bench);
  const cuts = Array.from({ length: count }, (_, index) => {
    const [song, album] = [index % lengths.length, Math.floor(index / lengths.length)];
    return { song, album, track: song, seconds: lengths[song]! - (album + 1) * STEP_SECONDS };
  });
  return collection(bench, `MP3-${count}-songs`, 'MP3', cuts);
}
