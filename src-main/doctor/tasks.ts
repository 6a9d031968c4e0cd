import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Problem } from '../../src-shared/problem.ts';
import { fileAddress, inputArguments } from '../audio/ffmpeg-input.ts';
import { runFfmpeg } from '../audio/ffmpeg-process.ts';
import { findFfmpeg } from '../audio/find-ffmpeg.ts';
import { describeError } from '../base/errors.ts';
import { STALL_SECONDS, type TaskContext } from '../base/supervision.ts';
import { toneWav } from './tone.ts';

export { probeFolder } from './folder-probe.ts';

export interface Decoder {
  path: string;
  version: string;
}

/** One format for each common kind of tag. */
const ENCODINGS = {
  'tone.flac': ['flac'],
  'tone.mp3': ['libmp3lame', '-q:a', '0'],
  'tone.m4a': ['aac', '-b:a', '192k'],
  'tone.opus': ['libopus', '-b:a', '192k'],
};

export function identifyDecoder(ffmpeg: string | null): Decoder {
  const path = findFfmpeg(ffmpeg);
  const options = { encoding: 'utf8', windowsHide: true, timeout: STALL_SECONDS * 1000 } as const;
  const { stdout, stderr, error } = spawnSync(path, ['-version'], options);
  const version = /^ffmpeg version (\S+)/.exec(stdout ?? '')?.[1];
  if (version) return { path, version };
  const cause = error ? describeError(error) : stderr.split('\n')[0];
  throw new Problem('no-decoder', `${path} does not answer as ffmpeg does. ${cause}`.trim());
}

/** Makes a folder with the tone in every format that this ffmpeg can encode, and names the encoders that it lacks. */
export async function generate(
  { folder, ffmpeg }: { folder: string; ffmpeg: string | null },
  context: TaskContext,
): Promise<{ names: string[]; lacking: string[] }> {
  const program = findFfmpeg(ffmpeg);
  const wav = join(folder, 'tone.wav');
  mkdirSync(folder);
  writeFileSync(wav, toneWav());
  const encoders = (await runFfmpeg(program, ['-encoders'], context)).output.toString();
  const made = { names: ['tone.wav'], lacking: [] as string[] };
  for (const [name, codec] of Object.entries(ENCODINGS)) {
    if (!encoders.includes(` ${codec[0]} `)) {
      made.lacking.push(codec[0]!);
      continue;
    }
    const args = [...inputArguments(wav, 'wav'), '-c:a', ...codec, fileAddress(join(folder, name))];
    const { exitCode, complaints } = await runFfmpeg(program, args, context);
    if (exitCode !== 0) throw new Problem('failed', `ffmpeg could not make ${name}. ${complaints.join(' ')}`);
    made.names.push(name);
  }
  return made;
}
