import { basename } from 'node:path';
import { describeError } from '../../base/errors.ts';
import { pacer } from '../../base/pacing.ts';
import { bakedStepsOf, bakeGoal, stepDbOf, totalSteps } from './steps.ts';
import { report, type SetOrder } from '../orders.ts';
import { CANNOT_BAKE } from '../shifted.ts';
import { jobsOf } from '../../scan/scan.ts';
import type { ChangeRun } from '../change-run.ts';
import type { AlbumOrders, BakeTarget } from '../apply.ts';

function unbakeOrders(run: ChangeRun, { entries }: AlbumOrders): SetOrder[] {
  return entries.flatMap(({ track, order }) => {
    if (track.stored.bakedDb !== 0) return { ...order, bake: { steps: -bakedStepsOf(track), required: true } };
    run.note([report(track.path, 'unchanged', 'No gain is baked into this file.')]);
    return [];
  });
}

/** A track that belongs to no album has only its own gain to bake. */
function withSteps({ services, settings }: ChangeRun, { album, entries }: AlbumOrders, target: BakeTarget): SetOrder[] {
  const byAlbum = target === 'album' && album.hasGain;
  const albumGoal = byAlbum ? bakeGoal(services.library, album.tracks, album.offsetDb, settings) : null;
  return entries.map(({ track, order }) => {
    const stepDb = stepDbOf(track);
    if (stepDb === undefined) return { ...order, note: CANNOT_BAKE };
    const goal = byAlbum ? albumGoal : bakeGoal(services.library, [track], track.offsetDb, settings);
    return { ...order, bake: { steps: goal ? totalSteps(goal, stepDb) - bakedStepsOf(track) : 0 } };
  });
}

/** An album is baked whole or not at all, since its tracks must keep their balance. mp3gain also records its range. */
async function rehearseAlbum({ tasks }: ChangeRun, orders: SetOrder[]): Promise<void> {
  const baked = orders.filter((order) => order.bake);
  if (!baked.some(({ bake }) => bake?.steps)) return;
  const albumRange = { min: Infinity, max: 0 };
  for (const { path, bake } of baked) {
    try {
      const range = (await tasks('rehearseBake', { path, steps: bake!.steps })) ?? albumRange;
      albumRange.min = Math.min(albumRange.min, range.min);
      albumRange.max = Math.max(albumRange.max, range.max);
    } catch (error) {
      const note = `The album was not baked, because of ${basename(path)}. ${describeError(error)}`;
      return baked.forEach((order) => Object.assign(order, { bake: undefined, note }));
    }
  }
  if (albumRange.min <= albumRange.max) for (const { bake } of baked) bake!.albumRange = albumRange;
}

export async function bakeOrders(run: ChangeRun, albums: AlbumOrders[], target: BakeTarget): Promise<SetOrder[]> {
  const pace = pacer();
  const byAlbum: SetOrder[][] = [];
  for (const album of albums) {
    byAlbum.push(target === 'nothing' ? unbakeOrders(run, album) : withSteps(run, album, target));
    await pace();
  }
  if (target === 'album') {
    const whole = byAlbum.filter((_, i) => albums[i]!.album.hasGain);
    await run.job.forEach(whole, jobsOf(run.settings), (orders) => rehearseAlbum(run, orders));
  }
  return byAlbum.flat();
}
