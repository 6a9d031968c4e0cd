import type { TrackSet } from '../../library/levelled-tracks.ts';
import { albumOrders, plainOrders, type AlbumOrders } from '../album-orders.ts';
import { remarkOnIncomplete, remarkOnMates } from '../album-remarks.ts';
import type { ChangeRun } from '../change-run.ts';
import { isFulfilled, NOT_REACHED, report, type Report } from '../orders.ts';
import { bakeOrders, type BakeTarget } from './bake-orders.ts';

const UNCORRECTED = 'The file was changed, but its tags could not be set from the new measurement.';
const UNCHECKED = 'Stopped before the tags were checked against the new audio. Apply again to check them.';

function only(paths: Set<string>, albums: AlbumOrders[]): AlbumOrders[] {
  return albums
    .map((album) => ({ ...album, entries: album.entries.filter(({ order }) => paths.has(order.path)) }))
    .filter(({ entries }) => entries.length > 0);
}

/** The first pass writes a forecast of the tags. This one writes what any later apply would, and says where it could not. */
async function correctTags(run: ChangeRun, scanned: TrackSet, first: Report[]): Promise<AlbumOrders[]> {
  const { albums, refused } = await albumOrders(run, scanned);
  const done = only(new Set(first.map(({ path }) => path)), albums);
  const outcomes = [...refused, ...(await run.carryOut(plainOrders(done)))];
  const second = new Map(outcomes.map((outcome) => [outcome.path, outcome]));
  for (const { path, result } of first) {
    const outcome = second.get(path) ?? report(path, 'failed', 'The file is no longer there.');
    if (isFulfilled(outcome)) continue;
    if (outcome.reason === NOT_REACHED) {
      if (result === 'written') run.remark([path], UNCHECKED);
    } else run.note([result === 'written' ? report(path, 'failed', `${UNCORRECTED} ${outcome.reason}`) : outcome]);
  }
  return done;
}

export async function bake(run: ChangeRun, scanned: TrackSet, target: BakeTarget): Promise<void> {
  const { albums, refused } = await albumOrders(run, scanned);
  run.note(refused);
  const orders = await bakeOrders(run, albums, target);
  const reports = await run.carryOut(orders);
  await run.rescan(reports);
  const ordered = only(new Set(orders.map(({ path }) => path)), albums);
  const hasNewAudio = reports.some(({ result, needsScan }) => result === 'written' && needsScan);
  remarkOnIncomplete(run, ordered);
  remarkOnMates(run, hasNewAudio ? await correctTags(run, scanned, reports.filter(isFulfilled)) : ordered, scanned);
}
