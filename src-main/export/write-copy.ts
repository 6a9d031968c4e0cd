import { renameSync } from 'node:fs';
import type { CopyReport } from '../../src-shared/commands/export.ts';
import { cancellation } from '../../src-shared/problem.ts';
import type { TaskContext } from '../base/supervision.ts';
import { outputRate } from './output-format.ts';
import { render, type Rendered, type RenderRequest } from './render.ts';
import { tagsByFfmpeg } from './source-facts.ts';
import type { CopiedTags } from '../metadata/carry/copied-tags.ts';
import { readTags } from '../metadata/carry/read-tags.ts';
import { fitsFlac } from '../metadata/carry/vorbis-writer.ts';
import { writeTags } from '../metadata/carry/write-tags.ts';
import { nameIfFree } from './work-files.ts';

export interface CopyRequest extends RenderRequest {
  output: string;
  /** A file named `output` exists, and the plan allows it to be replaced. */
  replaces: boolean;
  /** The caller removes these work files, since the caller outlives a worker that dies. */
  workPaths: [string, string];
}

function fittedToFlac(tags: CopiedTags, { pcm, notes }: Rendered): CopiedTags {
  const pictures = tags.pictures.filter(fitsFlac);
  if (pictures.length < tags.pictures.length) notes.push('A picture was left out, since FLAC holds none over 16 MB.');
  // RFC 9639 §8.6.2.
  const mask = { name: 'WAVEFORMATEXTENSIBLE_CHANNEL_MASK', value: `0x${(pcm.channelMask >>> 0).toString(16)}` };
  return {
    ...tags,
    pictures,
    fields: pcm.channels > 2 && pcm.channelMask !== 0 ? [...tags.fields, mask] : tags.fields,
    // A cue sheet counts in samples, so it is wrong at another rate.
    flacCueSheet: outputRate('flac', pcm.sampleRate) === pcm.sampleRate ? tags.flacCueSheet : null,
  };
}

/** Null if another file took the name meanwhile. */
export async function writeCopy(request: CopyRequest, context: TaskContext): Promise<Omit<CopyReport, 'gain'> | null> {
  const { source, format, output, replaces, workPaths } = request;
  const tags = await readTags(source, () => tagsByFfmpeg(source, context));
  const rendered = await render(request, workPaths[0], context);
  const finished = writeTags(...workPaths, format, format === 'flac' ? fittedToFlac(tags, rendered) : tags);
  if (context.isCancelled()) throw cancellation();
  if (replaces) renameSync(finished, output);
  else if (!nameIfFree(finished, output)) return null;
  const { limitedBy, limitedPercent, clippedSamples, notes } = rendered;
  return { limitedBy, limitedPercent, clippedSamples, notes };
}
