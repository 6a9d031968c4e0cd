import { describeError } from '../../base/errors.ts';
import { pacer } from '../../base/pacing.ts';
import type { Album } from '../../library/albums.ts';
import { hasLevel } from '../../library/levelling.ts';
import type { Track } from '../../library/track.ts';
import { jobsOf } from '../../scan/scan.ts';
import { editorFor } from '../../tags/registry.ts';
import type { AlbumOrders, Entry } from '../album-orders.ts';
import type { ChangeRun } from '../change-run.ts';
import { report, type Report, type SetOrder } from '../orders.ts';
import { CANNOT_BAKE } from '../shifted.ts';
import { bakedStepsOf, coarsestStepDb, highestBakeDb, isBakedAsOne, stepDbOf, stepsTo, wantedBakeDb } from './steps.ts';
import { heldUp, type Holdup } from './stopped-album.ts';
import { withUnrecordedBake } from './unrecorded.ts';

/** What the audio itself is to hold: the track's gain, the album's, or, to unbake, none. */
export type BakeTarget = 'track' | 'album' | 'nothing';

const NOT_NAMED = 'That track was not named. Name the whole album, so that its tracks keep their balance.';

function withWholeBake({ services, queries }: ChangeRun, track: Track): Track {
  return withUnrecordedBake(services.library, queries, track);
}

function membersOf(run: ChangeRun, album: Album): Track[] {
  return album.tracks.filter(hasLevel).map((track) => withWholeBake(run, track));
}

/** The order that makes a track hold `totalDb` in all. */
function baking(run: ChangeRun, { track, order }: Entry, totalDb: number | null, isUnbake = false): SetOrder {
  if (stepDbOf(track) === undefined) return { ...order, note: CANNOT_BAKE };
  const known = withWholeBake(run, track);
  const [recordedSteps, heldSteps] = [bakedStepsOf(track), bakedStepsOf(known)];
  const bake = { steps: stepsTo(known, totalDb), recordedSteps, isUnbake };
  return { ...order, bake: heldSteps === recordedSteps ? bake : { ...bake, heldSteps } };
}

/** The same with steps that the file can take. Where those are not all, its header tells which they are. */
async function fittedBaking(
  run: ChangeRun,
  entry: Entry,
  totalDb: number | null,
  highestDb: number,
): Promise<SetOrder> {
  const order = baking(run, entry, totalDb);
  const { path, bake } = order;
  const { baker } = editorFor(entry.track.format);
  if (!bake?.steps || !baker?.nearest) return order;
  const most = Math.floor(highestDb / baker.stepDb) - (bake.heldSteps ?? bake.recordedSteps);
  // A file that cannot be read now is refused with the reason when its order is carried out.
  const steps = await run.tasks('nearestSteps', { path, steps: bake.steps, most }).catch(() => bake.steps);
  return { ...order, bake: { ...bake, steps } };
}

async function bakeTrack(run: ChangeRun, entry: Entry): Promise<SetOrder> {
  const { track } = entry;
  if (stepDbOf(track) === undefined) return baking(run, entry, null);
  const members = [withWholeBake(run, track)];
  const totalDb = wantedBakeDb(run.services.library, members, track.offsetDb, run.settings);
  return fittedBaking(run, entry, totalDb, highestBakeDb(members, run.settings));
}

/** What the index and the journal know against a bake of the whole album. The worker looks at the files themselves. */
function holdupOf(run: ChangeRun, { album, entries }: AlbumOrders, totalDb: number | null): Holdup | null {
  const members = membersOf(run, album);
  const moving = members.filter((track) => stepsTo(track, totalDb) !== 0);
  if (moving.length === 0) return null;
  const named = new Set(entries.map(({ track }) => track.id));
  const first = (path: string | undefined, reason: string): Holdup | null =>
    path === undefined ? null : { path, reason };
  return (
    first(album.missing[0], 'It cannot be read, or has not wholly arrived.') ??
    first(members.find((track) => stepDbOf(track) === undefined && totalDb !== 0)?.path, CANNOT_BAKE) ??
    first(moving.find(({ id }) => !named.has(id))?.path, NOT_NAMED) ??
    first(run.queries.awaitingRecovery(members.map(({ path }) => path))[0], 'An earlier write to it was interrupted.')
  );
}

/** Ties together the orders that shift audio, or takes the bake out of all of them. */
function asWhole({ id }: Album, orders: SetOrder[], holdup: Holdup | null): (SetOrder | Report)[] {
  if (holdup) return orders.map((order) => (order.bake ? heldUp(order, holdup) : order));
  return orders.map((order) => (order.bake?.steps ? { ...order, albumId: id } : order));
}

/** Gives the orders mp3gain's record of the album's range, which takes a rehearsal of each track's bake. */
async function addAlbumRange({ tasks }: ChangeRun, orders: SetOrder[]): Promise<Holdup | null> {
  const baked = orders.filter((order) => order.bake);
  if (!baked.some(({ bake }) => bake?.steps)) return null;
  const albumRange = { min: Infinity, max: 0 };
  for (const { path, bake } of baked) {
    try {
      const range = (await tasks('rehearseBake', { path, steps: bake!.steps })) ?? albumRange;
      albumRange.min = Math.min(albumRange.min, range.min);
      albumRange.max = Math.max(albumRange.max, range.max);
    } catch (error) {
      return { path, reason: describeError(error) };
    }
  }
  if (albumRange.min <= albumRange.max) for (const { bake } of baked) bake!.albumRange = albumRange;
  return null;
}

async function bakeAlbum(run: ChangeRun, albumOrders: AlbumOrders): Promise<(SetOrder | Report)[]> {
  const { album, entries } = albumOrders;
  const members = membersOf(run, album);
  const canBake = coarsestStepDb(members) > 0;
  const totalDb = canBake ? wantedBakeDb(run.services.library, members, album.offsetDb, run.settings) : null;
  const highestDb = highestBakeDb(members, run.settings);
  const orders = await Promise.all(entries.map((entry) => fittedBaking(run, entry, totalDb, highestDb)));
  return asWhole(album, orders, holdupOf(run, albumOrders, totalDb) ?? (await addAlbumRange(run, orders)));
}

function unbake(run: ChangeRun, albumOrders: AlbumOrders): (SetOrder | Report)[] {
  const { album, entries } = albumOrders;
  const orders: SetOrder[] = [];
  const unbaked: Report[] = [];
  for (const entry of entries) {
    const { path, stored } = withWholeBake(run, entry.track);
    if (stored.bakedDb !== 0) orders.push(baking(run, entry, 0, true));
    else unbaked.push(report(path, 'unchanged', 'No gain is baked into this file.'));
  }
  // A member that is cut short may have lost the record of its bake along with its end.
  const sound = membersOf(run, album).filter(({ path }) => !album.missing.includes(path));
  const isWhole = album.hasGain && isBakedAsOne(sound);
  // An unbake needs no album gain, so an unfinished track that the user has chosen to write does not hold it up.
  const missing = album.missing.filter((path) => !orders.some((order) => order.path === path));
  const holdup = isWhole ? holdupOf(run, { ...albumOrders, album: { ...album, missing } }, 0) : null;
  return [...unbaked, ...(isWhole ? asWhole(album, orders, holdup) : orders)];
}

/** Adds the bake to each album's orders. Files that get no order are reported to the run. */
export async function bakeOrders(run: ChangeRun, albums: AlbumOrders[], target: BakeTarget): Promise<SetOrder[]> {
  const pace = pacer();
  const decided = new Map<AlbumOrders, (SetOrder | Report)[]>();
  await run.job.forEach(albums, jobsOf(run.settings), async (album) => {
    if (target === 'nothing') decided.set(album, unbake(run, album));
    else if (target === 'album' && album.album.hasGain) decided.set(album, await bakeAlbum(run, album));
    else decided.set(album, await Promise.all(album.entries.map((entry) => bakeTrack(run, entry))));
    await pace();
  });
  // After a cancellation no order is carried out, and the plain ones serve to report their files as not reached.
  const all = albums.flatMap((album) => decided.get(album) ?? album.entries.map(({ order }) => order));
  run.note(all.filter((item) => 'result' in item));
  return all.filter((item) => 'kind' in item);
}
