import type { Selection } from '../../src-shared/selection.ts';
import { report, type SetOrder } from './orders.ts';
import type { Album } from '../library/albums.ts';
import { levelledAlbums } from '../library/levelled-tracks.ts';
import type { Track } from '../library/track.ts';
import type { ScanOutcome } from '../scan/scan.ts';
import { scanSelection } from '../scan/selection.ts';
import type { ChangeRun } from './change-run.ts';

/** What the audio itself is to hold: the track's gain, the album's, or, to unbake, none. */
export type BakeTarget = 'track' | 'album' | 'nothing';

/** The orders for the measured tracks among those that were named. */
export interface AlbumOrders {
  album: Album;
  entries: { track: Track; order: SetOrder }[];
}

async function ordersFor(run: ChangeRun, scanned: ScanOutcome): Promise<AlbumOrders[]> {
  const { library } = run.services;
  const albums: AlbumOrders[] = [];
  for await (const { album, tracks } of levelledAlbums(library, scanned, run.settings)) {
    const entries = tracks.flatMap(({ track, level }) => {
      const { path } = track;
      if (!level) {
        run.note([report(path, 'failed', track.error)]);
        return [];
      }
      const audio = library.measurements.fingerprintOf(track.audio!.id)!;
      const byUser = { track: track.offsetDb !== 0, album: album.offsetDb !== 0 };
      return [{ track, order: { kind: 'set', path, audio, tags: level.tags, byUser } as const }];
    });
    albums.push({ album, entries });
  }
  return albums;
}

function plainOrders(albums: AlbumOrders[]): SetOrder[] {
  return albums.flatMap(({ entries }) => entries.map(({ order }) => order));
}

async function bake(run: ChangeRun, scanned: ScanOutcome, target: BakeTarget): Promise<void> {
  const { bakeOrders } = await import('./bake/bake.ts');
  const orders = await bakeOrders(run, await ordersFor(run, scanned), target);
  const reports = await run.carryOut(orders);
  if (!reports.some(({ needsScan }) => needsScan)) return;
  // The tags so far are a forecast. The new audio is measured, and they become what any later apply would write.
  await run.rescan(reports);
  const isDone = new Set(
    reports.flatMap(({ path, result }) => (['written', 'unchanged'].includes(result) ? path : [])),
  );
  await run.carryOut(plainOrders(await ordersFor(run, scanned)).filter(({ path }) => isDone.has(path)));
}

export async function apply(run: ChangeRun, selection: Selection, target?: BakeTarget): Promise<void> {
  const { services, job, settings, dryRun } = run;
  const { sql } = services.library;
  const measure = (): Promise<ScanOutcome> => scanSelection(services, job, { selection, settings, joinLibrary: true });
  // Measuring may take hours, which no other process should have to wait for.
  const version = sql.outsideVersion();
  let scanned = await measure();
  await run.inBatch(target === 'nothing' ? 'unbake' : target ? 'bake' : 'apply', async () => {
    if (!dryRun && sql.outsideVersion() !== version) scanned = await measure();
    run.noteFailures(scanned.failures);
    if (target) return bake(run, scanned, target);
    await run.carryOut(plainOrders(await ordersFor(run, scanned)));
  });
}
