import { execFileSync } from 'node:child_process';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { whyIncomplete } from '../../src-main/arrival/unfinished.ts';
import { bufferSource } from '../../src-main/base/byte-source.ts';
import { identify } from '../../src-main/tags/registry.ts';
import { scratch } from '../support/files.ts';
import { ffmpeg } from '../support/programs.ts';

const folder = scratch();

/** Loud, quiet for as long as several frames of any codec, loud again, and quiet to the end. */
const GATE = 'if(between(t,1.01,3.3)+gt(t,4.37),0,1)';
const SOURCES = {
  noise: 'anoisesrc=d=5:r=48000:a=0.3:seed=1[l];anoisesrc=d=5:r=48000:a=0.3:seed=2[r];[l][r]amerge',
  gaps: `aevalsrc='0.3*(2*random(0)-1)*${GATE}|0.3*sin(2*PI*997*t)*${GATE}':s=48000:d=6`,
  silence: 'aevalsrc=0|0:s=48000:d=3',
};

/** Encodes a source into each named file with one start of ffmpeg. A name that starts with `piped` gets no sizes. */
export function encodeAll(source, encodings) {
  const wav = join(folder, `${source}.source.wav`);
  ffmpeg('-filter_complex', SOURCES[source], '-c:a', 'pcm_s16le', wav);
  const pathOf = (name) => join(folder, `${source}-${name}`);
  const outputs = Object.entries(encodings).flatMap(([name, args]) => [
    ...args.split(' ').filter(Boolean),
    ...(name.startsWith('piped') ? ['-seekable', '0'] : []),
    pathOf(name),
  ]);
  if (outputs.length > 0) ffmpeg('-i', wav, ...outputs);
  return { wav, ...Object.fromEntries(Object.keys(encodings).map((name) => [name, readFileSync(pathOf(name))])) };
}

/** What another encoder makes of a WAV file. `argsFor` gets the path to write. */
export function encodedBy(program, name, argsFor) {
  const path = join(folder, name);
  execFileSync(program, argsFor(path), { stdio: 'ignore' });
  return readFileSync(path);
}

writeFileSync(join(folder, 'fresh'), '');
const FRESH = statSync(join(folder, 'fresh'));

/** `cut`, `holes` or `whole`, for a file that was modified just now. */
export function verdictOn(bytes, { isSparse = false } = {}) {
  const file = bufferSource(bytes);
  const stats = { ...FRESH, size: bytes.length, blocks: isSparse ? 1 : Math.ceil(bytes.length / 512) };
  const reason = whyIncomplete(file, identify(file), stats);
  return reason === null ? 'whole' : /cut short/.test(reason) ? 'cut' : /holes/.test(reason) ? 'holes' : reason;
}

export const zeroed = (bytes, start, end = bytes.length) => Buffer.from(bytes).fill(0, start, end);
export const withZeros = (bytes, count) => Buffer.concat([bytes, Buffer.alloc(count)]);
