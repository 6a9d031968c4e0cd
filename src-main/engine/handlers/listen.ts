import { stat } from 'node:fs/promises';
import type { listenCommands } from '../../../src-shared/commands/listen.ts';
import type { Excerpt } from '../../../src-shared/preview.ts';
import { Problem } from '../../../src-shared/problem.ts';
import { aboutFile } from '../../base/errors.ts';
import { realPathAsync } from '../../base/real-path.ts';
import { AwaitedInspections } from '../../inspect/awaited-inspections.ts';
import { inspectionReport } from '../../inspect/report.ts';
import type * as InspectTasks from '../../inspect/tasks.ts';
import { trackViews } from '../../library/catalogue/views.ts';
import { contrastingTracks, spreadOver } from '../../preview/contrasting-tracks.ts';
import type * as PreviewTasks from '../../preview/tasks.ts';
import { playableTrack, selectedTrackIds } from '../../scan/selection.ts';
import type { Handlers, Services } from '../services.ts';

/** To open a pipe or a device could block a worker for good. */
async function realFile(given: string): Promise<string> {
  const path = await realPathAsync(given);
  const stats = await stat(path);
  if (stats.isDirectory()) throw new Problem('usage', 'This is a folder. Name one file in it.');
  if (!stats.isFile()) throw new Problem('failed', 'This is not a regular file.');
  return path;
}

async function shuffleSample(services: Services, signal: AbortSignal | undefined): Promise<Excerpt[]> {
  const { library, catalogue, interactivePool } = services;
  const snapshot = await catalogue.snapshot();
  const query = { search: '', sort: 'loudness', descending: false } as const;
  const waiting = new Set(await snapshot.trackIds({ ...query, filter: 'measuring' }));
  const ids = (await snapshot.trackIds({ ...query, filter: 'all' })).filter((id) => !waiting.has(id));
  const tracks = contrastingTracks(trackViews(library, spreadOver(ids)));
  const run = interactivePool.client<typeof PreviewTasks>('preview');
  const { ffmpeg } = library.settings.get();
  const outcomes = await Promise.allSettled(
    tracks.map(async (track) => {
      const { path, audio } = await playableTrack(services, track.id);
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
    'inspect.track': async ({ id, spectrum }) => {
      const { path } = await playableTrack(services, id);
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
