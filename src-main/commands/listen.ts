import { realpath, stat } from 'node:fs/promises';
import * as z from 'zod';
import { pieceRequestSchema, type listenCommands } from '../../src-shared/commands/listen.ts';
import type { Excerpt, PieceRequest } from '../../src-shared/preview.ts';
import { Problem } from '../../src-shared/problem.ts';
import { toProblem } from '../base/errors.ts';
import { AwaitedInspections } from '../inspect/awaited-inspections.ts';
import { inspectionReport } from '../inspect/report.ts';
import type * as InspectTasks from '../inspect/tasks.ts';
import { trackViews } from '../library/catalogue/views.ts';
import type { TrackAudio } from '../library/track.ts';
import { contrastingTracks, spreadOver } from '../preview/contrasting-tracks.ts';
import type * as PreviewTasks from '../preview/tasks.ts';
import { indexedTrack, selectedTrackIds } from './selection.ts';
import type { Handlers, Services } from './services.ts';

/** Puts the file's name before the cause of any failure. */
async function aboutFile<T>(path: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const problem = toProblem(error);
    throw problem.kind === 'cancelled' ? problem : new Problem(problem.kind, `${path}: ${problem.message}`);
  }
}

/** To open a pipe or a device could block a worker for good. */
async function realFile(given: string): Promise<string> {
  const path = await realpath(given);
  const stats = await stat(path);
  if (stats.isDirectory()) throw new Problem('usage', 'This is a folder. Name one file in it.');
  if (!stats.isFile()) throw new Problem('failed', 'This is not a regular file.');
  return path;
}

function playableTrack(services: Services, id: number): { path: string; audio: TrackAudio } {
  const { path, audio, error, folderId } = indexedTrack(services, id);
  if (!audio) throw new Problem('failed', `${path}: ${error}`);
  if (services.library.folders.all().some((folder) => folder.id === folderId && folder.offline)) {
    throw new Problem('not-found', `${path}: Its folder is offline. Connect the drive, rescan, and try again.`);
  }
  return { path, audio };
}

async function shuffleSample(services: Services, signal: AbortSignal | undefined): Promise<Excerpt[]> {
  const { library, catalogue, interactivePool } = services;
  const snapshot = await catalogue.snapshot();
  const ids = await snapshot.trackIds({ search: '', filter: 'all', sort: 'loudness', descending: false });
  const tracks = contrastingTracks(trackViews(library, spreadOver(ids)));
  const run = interactivePool.client<typeof PreviewTasks>('preview');
  const { ffmpeg } = library.settings.get();
  const outcomes = await Promise.allSettled(
    tracks.map(async (track) => {
      const { path, audio } = playableTrack(services, track.id);
      const file = { path, ffmpeg, durationSeconds: audio.durationSeconds, loudness: audio.loudnessSingle ?? 0 };
      return { track, fromSeconds: await aboutFile(path, () => run('typicalStartSeconds', file, { signal })) };
    }),
  );
  const excerpts = outcomes.flatMap((outcome) => (outcome.status === 'fulfilled' ? [outcome.value] : []));
  if (excerpts.length >= 2) return excerpts;
  const failure = outcomes.find((outcome) => outcome.status === 'rejected');
  throw failure?.reason ?? new Problem('not-found', 'A sample needs two tracks to compare. Add more music first.');
}

export function listenHandlers(services: Services): Handlers<typeof listenCommands> {
  const { library, interactivePool, previews } = services;
  const inspections = new AwaitedInspections(interactivePool);

  return {
    'inspect.file': ({ path: given, spectrum, settings: overrides }, signal) =>
      aboutFile(given, async () => {
        const path = await realFile(given);
        const settings = library.settings.get(overrides);
        const request = { path, spectrum, ffmpeg: settings.ffmpeg, mono: settings.mono };
        const inspection = await interactivePool.client<typeof InspectTasks>('inspect')('inspect', request, { signal });
        return inspectionReport(path, inspection, settings, library.tracks.byPath(path)?.offsetDb ?? 0);
      }),
    'inspect.track': ({ id, spectrum }) => {
      const { path } = playableTrack(services, id);
      const { ffmpeg, mono } = library.settings.get();
      return aboutFile(path, () => inspections.ask({ path, spectrum, ffmpeg, mono }));
    },
    'preview.queue': ({ selection }) => selectedTrackIds(services, selection),
    'preview.sample': (_, signal) => shuffleSample(services, signal),
    'preview.close': ({ stream }) => {
      previews.close(stream);
      return null;
    },
  };
}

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
  const { path, audio } = playableTrack(services, trackId);
  const { ffmpeg, mono, algorithm } = services.library.settings.get();
  // ReplayGain 1 gives a lone channel the gain of two equal ones.
  const dualMono = mono === 'dual' || algorithm === 'rg1';
  const source = { path, ffmpeg, durationSeconds: audio.durationSeconds, dualMono, effects };
  const { samples } = await aboutFile(path, () => services.previews.piece(stream, source, frame));
  return new Response(samples, {
    headers: { 'Content-Type': 'application/octet-stream', 'Cache-Control': 'no-store' },
  });
}
