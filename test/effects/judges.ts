import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from '../support/files.ts';
import { PYTHON } from '../support/programs.ts';
import { db } from './signals.ts';

function runJudge(samples, channels, sampleRate) {
  const input = Buffer.from(samples.buffer, samples.byteOffset, samples.byteLength);
  const args = ['-S', join(ROOT, 'test', 'measure', 'libebur128.py'), String(sampleRate), String(channels)];
  return spawnSync(PYTHON, args, { input, encoding: 'utf8' });
}

export const hasLibebur128 = Boolean(PYTHON) && runJudge(new Float32Array(2), 2, 48000).status === 0;

/** Loudness in LUFS and true peak in dB, as libebur128 measures interleaved floats. */
export function libebur128(samples, { channels, sampleRate }) {
  const { stdout } = runJudge(samples, channels, sampleRate);
  const { loudness, truePeak } = JSON.parse(stdout.replaceAll('-Infinity', 'null'));
  return { loudness, truePeakDb: db(truePeak) };
}
