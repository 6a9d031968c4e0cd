import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { PYTHON, which } from './programs.ts';
import { db } from './signals.ts';

const python = PYTHON ?? which('python3');

function runJudge(samples, channels, sampleRate) {
  const input = Buffer.from(samples.buffer, samples.byteOffset, samples.byteLength);
  const args = ['-S', join(import.meta.dirname, 'libebur128.py'), String(sampleRate), String(channels)];
  return spawnSync(python, args, { input, encoding: 'utf8' });
}

export const hasLibebur128 = Boolean(python) && runJudge(new Float32Array(2), 2, 48000).status === 0;

/** `loudness`, `range`, `samplePeak` and `truePeakDb`, as libebur128 measures interleaved floats. */
export function libebur128(samples, { channels, sampleRate }) {
  const { stdout } = runJudge(samples, channels, sampleRate);
  const { truePeak, ...figures } = JSON.parse(stdout.replaceAll('-Infinity', 'null'));
  return { ...figures, truePeakDb: db(truePeak) };
}
