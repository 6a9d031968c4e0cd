import { findAudio } from '../audio/audio-source.ts';
import type { DecodeRequest } from '../audio/decode-arguments.ts';
import { decodeTogether, expectedBytes, JOINT_BYTES, jointRequest } from '../audio/decode-together.ts';
import { findFfmpeg } from '../audio/find-ffmpeg.ts';
import type { Recording } from '../audio/recording.ts';
import { withFile } from '../base/file-source.ts';
import type { TaskContext } from '../base/supervision.ts';
import { measureVersion, type FileVersion, type MeasuredFile } from './measure-file.ts';

interface Coded {
  file: FileVersion;
  request: DecodeRequest;
  bytes: number;
}

/** Whatever goes wrong here goes wrong again when the file is measured alone, and is reported then. */
function attempt<T>(work: () => T): T | null {
  try {
    return work();
  } catch {
    return null;
  }
}

function sortOut(file: FileVersion): Coded | 'plain' | null {
  const { path, hints } = file;
  return withFile(path, (bytes) => {
    const source = findAudio(path, bytes, hints.format);
    if (source.plain) return 'plain';
    const request = jointRequest(source, hints);
    return request && { file, request, bytes: expectedBytes(request, hints, bytes.size) };
  });
}

/** The files of each run of ffmpeg. */
function runsOf(files: Coded[]): Coded[][] {
  const runs: Coded[][] = [];
  let bytes = Infinity;
  for (const file of files) {
    bytes += file.bytes;
    if (bytes <= JOINT_BYTES) runs.at(-1)!.push(file);
    else {
      runs.push([file]);
      bytes = file.bytes;
    }
  }
  return runs.filter((run) => run.length > 1);
}

/** Measures short files with few processes. Null for each file that is to be measured alone, as any doubtful one is. */
export async function measureTogether(
  { files, ffmpeg }: { files: FileVersion[]; ffmpeg: string | null },
  context: TaskContext,
): Promise<(MeasuredFile | null)[]> {
  const results = new Map<FileVersion, MeasuredFile>();
  const keep = async (file: FileVersion, recording?: Recording): Promise<void> => {
    const result = await measureVersion(file, { ffmpeg, context, recording }).catch(() => null);
    if (result && !result.hasChanged) results.set(file, result.measured);
  };
  const coded: Coded[] = [];
  for (const file of files) {
    const kind = attempt(() => sortOut(file));
    if (kind === 'plain') await keep(file);
    else if (kind) coded.push(kind);
  }
  for (const run of runsOf(coded)) {
    const program = attempt(() => findFfmpeg(ffmpeg));
    const requests = run.map(({ request }) => request);
    const recordings = program === null ? null : await decodeTogether(program, requests, context);
    for (const [index, recording] of (recordings ?? []).entries()) await keep(run[index]!.file, recording);
  }
  return files.map((file) => results.get(file) ?? null);
}
