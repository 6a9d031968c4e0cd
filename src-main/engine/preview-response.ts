import * as z from 'zod';
import { pieceRequestSchema } from '../../src-shared/commands/listen.ts';
import type { PieceRequest } from '../../src-shared/preview.ts';
import { Problem } from '../../src-shared/problem.ts';
import { aboutFile } from '../base/errors.ts';
import { isWaiting } from '../library/track.ts';
import { indexedTrack, measuredTrack } from '../scan/selection.ts';
import type { Services } from './services.ts';

/** Text that is not JSON is left for the schema to turn down. */
function jsonOrText(text: string | null): unknown {
  try {
    return JSON.parse(text ?? 'null');
  } catch {
    return text;
  }
}

function pieceRequestOf(url: string): PieceRequest {
  const query = new URL(url).searchParams;
  const parsed = pieceRequestSchema.safeParse({
    stream: query.get('stream'),
    frame: jsonOrText(query.get('frame')),
    effects: jsonOrText(query.get('effects')),
  });
  if (!parsed.success) throw new Problem('usage', `Wrong request for a preview:\n${z.prettifyError(parsed.error)}`);
  return parsed.data;
}

/** Answers a request for `/preview/<track id>`, as `pieceUrl` makes it. Rejects with a Problem. */
export async function previewResponse(services: Services, trackId: number, request: Request): Promise<Response> {
  const { stream, frame, effects } = pieceRequestOf(request.url);
  // Any other track's stream is opened without a pause, in which a request to close it would be lost.
  if (isWaiting(indexedTrack(services, trackId))) await services.wanted.track(trackId);
  const { path, audio } = measuredTrack(services, trackId);
  const { ffmpeg, mono, algorithm } = services.library.settings.get();
  // ReplayGain 1 gives a lone channel the gain of two equal ones.
  const dualMono = mono === 'dual' || algorithm === 'rg1';
  const source = { path, ffmpeg, durationSeconds: audio.durationSeconds, dualMono, effects };
  const { samples } = await aboutFile(path, () => services.previews.piece(stream, source, frame));
  return new Response(samples, {
    headers: { 'Content-Type': 'application/octet-stream', 'Cache-Control': 'no-store' },
  });
}
