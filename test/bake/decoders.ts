import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { findJudge, TOOLS } from '../support/judges.ts';
import { ffmpeg } from '../support/programs.ts';
import { newPath, saved } from '../tags/judges.ts';

/** The interleaved samples that `ffmpeg`, `libvorbis` or `tremor` decodes. `args` are for ffmpeg's output. */
export function decoded(bytes, decoder = 'ffmpeg', args = []) {
  const path = saved(bytes, 'audio');
  const pcm =
    decoder === 'ffmpeg'
      ? ffmpeg('-xerror', '-i', path, ...args, '-f', 'f32le', '-')
      : execFileSync(findJudge(decoder), ['-S', join(TOOLS, 'vorbis-decode.py'), decoder, path], {
          maxBuffer: 2 ** 28,
        });
  return new Float32Array(Uint8Array.from(pcm).buffer);
}

/** The gain that best turns one signal into the other, and how far below the second lies all that it leaves unexplained. */
export function compared(before, after) {
  if (before.length !== after.length) throw new Error(`${before.length} samples became ${after.length}`);
  const dot = (a, b) => a.reduce((sum, sample, i) => sum + sample * b[i], 0);
  const factor = dot(before, after) / dot(before, before);
  const rest = Float64Array.from(after, (sample, i) => sample - factor * before[i]);
  return { gainDb: 20 * Math.log10(factor), restDb: 10 * Math.log10(dot(rest, rest) / dot(after, after)) };
}

/**
 * Silence, then a loud tone with clicks and noise, which differs from channel to channel. It brings out an encoder's
 * short windows, escape values, noise substitution and stereo coding.
 */
export function busySource(channels = 2, rate = 44100, seconds = 0.6) {
  const wave = (c) =>
    `gt(t,0.1)*(0.3*sin(${1400 + 300 * (c >> 1)}*t+${c})+(random(${c})-0.5)*(0.03+0.6*lt(mod(t,0.17),0.004)))`;
  const waves = Array.from({ length: channels }, (_, c) => wave(c)).join('|');
  return ['-f', 'lavfi', '-i', `aevalsrc='${waves}':s=${rate}:d=${seconds}`];
}

const made = new Map();

/** What ffmpeg encodes from these arguments, made only once. */
export function encoded(extension, args = [], source = busySource()) {
  const key = JSON.stringify([extension, args, source]);
  if (!made.has(key)) {
    const path = newPath(`busy.${extension}`);
    ffmpeg(...source, ...args, '-fflags', '+bitexact', path);
    made.set(key, readFileSync(path));
  }
  return made.get(key);
}
