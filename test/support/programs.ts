import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { onPath } from '../../scripts/on-path.ts';
import { findJudge, lacks, TOOLS } from './judges.ts';

export const which = findJudge;

function fromPackage(name, pathOf) {
  try {
    const path = pathOf(createRequire(import.meta.url)(name));
    return existsSync(path) ? path : undefined;
  } catch {
    return undefined;
  }
}

/** The build from 2018 that Evengain falls back on. */
export const FALLBACK_FFMPEG = fromPackage('@ffmpeg-installer/ffmpeg', (module) => module.path);
export const FFMPEG = fromPackage('ffmpeg-static', (path) => path) ?? onPath('ffmpeg') ?? FALLBACK_FFMPEG;

function run(program, args) {
  return execFileSync(program, ['-nostdin', '-v', 'error', '-y', ...args], { maxBuffer: 2 ** 30 });
}

export function ffmpeg(...args) {
  return run(FFMPEG, args);
}

/** The static build of 2018 starts in 2 ms, where Debian's takes over 100, and gives these formats the same samples. */
const PLAIN_FORMATS = /\.(flac|wav|aiff|mp3|ogg|opus)$/;

/** Writes a 1 kHz tone that peaks at `db`, in the format of the path's extension. In stereo it measures `db` LUFS. */
export function makeTone(
  path,
  { db = -23, seconds = 2, hz = 1000, rate = 48000, channels = 2, tags = {}, args = [] } = {},
) {
  mkdirSync(dirname(path), { recursive: true });
  const wave = Array(channels)
    .fill(`${10 ** (db / 20)}*sin(2*PI*${hz}*t)`)
    .join('|');
  const metadata = Object.entries(tags).flatMap(([key, value]) => ['-metadata', `${key}=${value}`]);
  const source = ['-f', 'lavfi', '-i', `aevalsrc=${wave}:s=${rate}:d=${seconds}`];
  const isPlain = args.length === 0 && PLAIN_FORMATS.test(path);
  run((isPlain && FALLBACK_FFMPEG) || FFMPEG, [...source, ...metadata, ...args, `file:${path}`]);
  return path;
}

/** A Python that has mutagen. */
export const PYTHON = findJudge('mutagen');

export const hasTagdump = !lacks('tagdump');

/** The lines in which an independent parser finds two files to differ, padding and order aside. */
export function tagdumpDiff(before, after) {
  const result = spawnSync(PYTHON, [join(TOOLS, 'tagdump.py'), '--diff', before, after], {
    encoding: 'utf8',
  });
  if (result.stderr) throw new Error(result.stderr);
  return result.stdout.split('\n').filter(Boolean);
}
