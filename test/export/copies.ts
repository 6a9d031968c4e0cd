import { spawnSync } from 'node:child_process';
import { chmodSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { afterAll, expect } from 'vitest';
import { openEngine } from '../../src-main/engine/engine.ts';
import { scratch } from '../support/files.ts';
import { libebur128 } from '../support/libebur128.ts';
import { ffmpeg, FFMPEG } from '../support/programs.ts';

let shared;
afterAll(async () => (await shared)?.close());

/** Exports with the test file's engine into a new folder, unless the options name others. `copyOf` takes an original's name. */
export async function exported(paths, { engine = undefined, out = join(scratch(), 'out'), ...options } = {}) {
  engine ??= await (shared ??= openEngine({ dataDir: scratch(), keepUp: false }));
  const result = await engine.call('export', { selection: { paths: [paths].flat() }, out, ...options });
  const fileOf = (name) => result.files.find(({ path }) => basename(path) === name);
  const copyOf = (name) => {
    expect(fileOf(name)).toMatchObject({ result: 'written', reason: null });
    return fileOf(name).output;
  };
  return { ...result, fileOf, copyOf };
}

/** Every file below a folder, hidden ones too, with forward slashes. */
export function filesIn(folder) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => !entry.isDirectory())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)).replaceAll('\\', '/'))
    .sort();
}

/** The samples as floats, and ffmpeg's description of the stream. */
export function decoded(path) {
  const args = ['-nostdin', '-i', `file:${path}`, '-map', '0:a', '-f', 'f32le', '-'];
  const { stdout, stderr } = spawnSync(FFMPEG, args, { maxBuffer: 2 ** 30 });
  const [[stream], [output]] = [...String(stderr).matchAll(/(?<=Audio: ).*/g)];
  const [, rate, kilobits] = /(\d+) Hz.* (\d+) kb\/s/.exec(output);
  const samples = new Float32Array(new Uint8Array(stdout).buffer);
  const channels = Math.round((kilobits * 1000) / 32 / rate);
  return { samples, sampleRate: Number(rate), channels, frames: samples.length / channels, stream };
}

/** Loudness and true peak of these files played one after another, by libebur128. */
export function judged(...paths) {
  const parts = paths.map(decoded);
  return libebur128(Buffer.concat(parts.map(({ samples }) => Buffer.from(samples.buffer))), parts[0]);
}

/** Seeded noise, the same in all channels. */
export function makeNoise(
  path,
  { level = 0.2, seconds = 2, rate = 44100, colour = 'pink', channels = 2, args = [] } = {},
) {
  const source = `anoisesrc=c=${colour}:a=${level}:d=${seconds}:r=${rate}:seed=1`;
  ffmpeg('-f', 'lavfi', '-i', source, '-ac', String(channels), ...args, `file:${path}`);
  return path;
}

export const hasShell = process.platform !== 'win32';

/** An ffmpeg that first runs these lines of shell, in which `$REAL` is the real one. */
export function wrappedFfmpeg(lines) {
  const path = join(scratch(), 'ffmpeg');
  writeFileSync(path, `#!/bin/sh\nREAL='${FFMPEG}'\n${lines}\nexec "$REAL" "$@"\n`);
  chmodSync(path, 0o755);
  return path;
}
