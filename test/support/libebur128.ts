import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { findJudge, lacks, TOOLS } from './judges.ts';
import { db } from './signals.ts';

function runJudge(samples, channels, sampleRate) {
  const input = Buffer.from(samples.buffer, samples.byteOffset, samples.byteLength);
  const args = ['-S', join(TOOLS, 'libebur128.py'), String(sampleRate), String(channels)];
  return spawnSync(findJudge('libebur128'), args, { input, encoding: 'utf8' });
}

export const hasLibebur128 = !lacks('libebur128');

/** `loudness`, `range`, `samplePeak` and `truePeakDb`, as libebur128 measures interleaved floats. */
export function libebur128(samples, { channels, sampleRate }) {
  const { stdout } = runJudge(samples, channels, sampleRate);
  const { truePeak, ...figures } = JSON.parse(stdout.replaceAll('-Infinity', 'null'));
  return { ...figures, truePeakDb: db(truePeak) };
}
