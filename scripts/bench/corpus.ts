import { execFileSync } from 'node:child_process';
import { existsSync, globSync, mkdirSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Bench } from './bench.ts';
import { runAll, type CommandLine } from './timing.ts';

/** The encoders' quick settings give the same bit rates and coding tools as their slow ones. */
export const FORMATS: Record<string, { extension: string; encoder: string[] }> = {
  FLAC: { extension: 'flac', encoder: ['-c:a', 'flac'] },
  MP3: { extension: 'mp3', encoder: ['-c:a', 'libmp3lame', '-q:a', '2', '-compression_level', '7'] },
  Vorbis: { extension: 'ogg', encoder: ['-c:a', 'libvorbis', '-q:a', '6'] },
  Opus: { extension: 'opus', encoder: ['-c:a', 'libopus', '-b:a', '128k', '-compression_level', '5'] },
  AAC: { extension: 'm4a', encoder: ['-c:a', 'aac', '-b:a', '192k', '-aac_coder', 'fast'] },
  WAV: { extension: 'wav', encoder: ['-c:a', 'pcm_s16le'] },
};

const CORPUS_SECONDS = 48 * 60;
const SONG_SECONDS = { min: 150, max: 420 };
const CD_BYTES_PER_SECOND = 44100 * 4;
/** Every third track is mastered as in the loudness war, which leaves a true-peak search the least to skip. */
const CRUSH = 'loudnorm=I=-14:TP=0,aresample=44100,volume=12dB,alimiter=limit=1:attack=1:release=20:level=false';

/** Gives a folder in the cache, which `fill` makes the first time. A run that is cut short leaves none. */
export async function cached(bench: Bench, name: string, fill: (folder: string) => unknown): Promise<string> {
  const folder = join(bench.cacheDir, name);
  if (existsSync(folder)) return folder;
  console.error(`Making ${folder}`);
  rmSync(`${folder}.part`, { recursive: true, force: true });
  mkdirSync(`${folder}.part`, { recursive: true });
  await fill(`${folder}.part`);
  renameSync(`${folder}.part`, folder);
  return folder;
}

/** Largest first. */
export function filesIn(folder: string): string[] {
  return readdirSync(folder)
    .map((name) => join(folder, name))
    .sort((a, b) => statSync(b).size - statSync(a).size);
}

export function secondsOfCdAudio(path: string): number {
  return statSync(path).size / CD_BYTES_PER_SECOND;
}

export function convert(bench: Bench, ...args: string[]): CommandLine {
  return [bench.ffmpeg, '-nostdin', '-v', 'error', '-y', ...args];
}

function makeMasters(bench: Bench, folder: string): void {
  if (!bench.music) throw new Error('Name a folder with at least 48 minutes of songs: npm run bench -- --music DIR');
  let [seconds, count] = [0, 0];
  for (const name of globSync('**/*.{flac,wav,ogg,opus,mp3,m4a}', { cwd: bench.music }).sort()) {
    const path = join(folder, `${String(count + 1).padStart(2, '0')}.wav`);
    const filter = count % 3 === 2 ? ['-af', CRUSH] : [];
    const tags = ['-map_metadata', '-1', '-metadata', 'album=Benchmark', '-metadata', `title=Track ${count + 1}`];
    const [program, ...args] = convert(
      bench,
      '-i',
      join(bench.music, name),
      '-vn',
      ...filter,
      ...tags,
      '-ar',
      '44100',
      '-ac',
      '2',
      path,
    );
    execFileSync(program, args);
    const length = secondsOfCdAudio(path);
    if (length < SONG_SECONDS.min || length > SONG_SECONDS.max) rmSync(path);
    else [seconds, count] = [seconds + length, count + 1];
    if (seconds >= CORPUS_SECONDS) return;
  }
  throw new Error(`${bench.music} holds only ${Math.floor(seconds / 60)} minutes of songs; 48 are needed.`);
}

/** One album of the same songs in the given format, as ripped from a CD. */
export async function album(bench: Bench, format: string): Promise<string> {
  const masters = await cached(bench, 'WAV', (folder) => makeMasters(bench, folder));
  const { extension, encoder } = FORMATS[format] ?? { extension: '', encoder: [] };
  return cached(bench, format, (folder) =>
    runAll(
      readdirSync(masters).map((name) =>
        convert(bench, '-i', join(masters, name), ...encoder, join(folder, name.replace(/wav$/, extension))),
      ),
      bench.jobs,
    ),
  );
}
