import { dirname } from 'node:path';
import type { ExportedFile, ExportResult } from '../../src-shared/commands/export.ts';
import { isWithin } from '../base/paths.ts';
import type { Job } from '../pool/job.ts';
import { scan, type ScanOutcome, type ScanServices } from '../scan/scan.ts';
import { type ExportOptions, ExportRun } from './export-run.ts';
import { OutputFolder } from './output-folder.ts';
import type * as Tasks from './tasks.ts';

export interface ExportRequest extends ExportOptions {
  /** The real paths of the selected files and folders. */
  named: string[];
  notify(message: string): void;
}

function urgencyOf({ result, limitedBy = 0, notes = [] }: ExportedFile): number {
  return result === 'failed' ? 0 : result === 'skipped' ? 1 : notes.length > 0 ? 2 : limitedBy > 0 ? 3 : 4;
}

function resultOf(files: ExportedFile[], maxFiles = Infinity): Pick<ExportResult, 'files' | 'counts' | 'limited'> {
  const counts = { written: 0, unchanged: 0, planned: 0, skipped: 0, failed: 0 };
  const limited = { files: 0, mostDb: 0 };
  for (const { result, limitedBy = 0 } of files) {
    counts[result]++;
    limited.files += Number(limitedBy > 0);
    limited.mostDb = Math.max(limited.mostDb, limitedBy);
  }
  const listed =
    maxFiles === Infinity ? files : files.toSorted((a, b) => urgencyOf(a) - urgencyOf(b)).slice(0, maxFiles);
  return { files: listed, counts, limited };
}

/** Copies keep their place below the folders that were named or, for a selection in the app, below the library's. */
function rootsOf({ library }: ScanServices, { selection, named }: ExportRequest, walked: string[]): string[] {
  const folders = new Set(walked);
  const shelves = 'paths' in selection ? [] : library.folders.paths();
  const rootOf = (path: string): string =>
    shelves.find((shelf) => isWithin(path, shelf)) ?? (folders.has(path) ? path : dirname(path));
  return [...new Set(named.map(rootOf))];
}

/** Takes the output folder out of a source that holds it, so that earlier copies are not copied again. */
function leaveOutCopies({ library }: ScanServices, request: ExportRequest, outcome: ScanOutcome, out: string): void {
  const sources = 'paths' in request.selection ? request.named : library.folders.paths();
  if (sources.every((source) => isWithin(source, out))) return;
  const inOut = sources.filter((source) => isWithin(source, out));
  const wanted = new Set(inOut.flatMap((source) => library.tracks.idsWithin(source)));
  const copies = library.tracks.idsWithin(out).filter((id) => !wanted.has(id));
  for (const id of copies) outcome.without.add(id);
  const count = copies.filter((id) => outcome.trackIds.delete(id)).length;
  if (count > 0) request.notify(`The tracks in ${out} were not exported, since that is the output folder.`);
}

/** Scans what was selected and writes its copies. Each is whole or absent, however the export ends. */
export async function exportTracks(services: ScanServices, job: Job, request: ExportRequest): Promise<ExportResult> {
  const { named, format, gain, settings, maxFiles } = request;
  const run = services.pool.client<typeof Tasks>('export');
  await run('checkEncoder', { ffmpeg: settings.ffmpeg, format }, { signal: job.signal });
  const folder = await OutputFolder.open(request.out);
  try {
    // Only album gain needs the rest of each album measured.
    const outcome = await scan(services, job, {
      named,
      settings: gain === 'album' ? settings : { ...settings, albumBy: 'none' },
    });
    leaveOutCopies(services, request, outcome, folder.path);
    const unread = new Set(outcome.failures.map(({ path }) => path));
    const roots = rootsOf(services, { ...request, named: named.filter((path) => !unread.has(path)) }, outcome.folders);
    const exporter = new ExportRun({ library: services.library, run, job, folder }, request);
    const files = (await exporter.run(outcome, { roots, folders: outcome.folders })).concat(
      outcome.failures.map(({ path, error }) => ({ path, result: 'failed', reason: error, output: null })),
    );
    return { batch: null, ...resultOf(files, maxFiles), cancelled: job.signal.aborted, out: folder.path };
  } finally {
    await folder.close();
  }
}
