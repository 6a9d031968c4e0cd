import { stat } from 'node:fs/promises';
import { Problem } from '../../src-shared/problem.ts';
import { batchesOf } from '../base/pacing.ts';
import type { Job } from '../pool/job.ts';
import type { TaskClient } from '../pool/worker-pool.ts';
import { heldUp } from './bake/stopped-album.ts';
import { NOT_REACHED, report, type Order, type OrderTerms, type Report, type SetOrder } from './orders.ts';
import type * as Tasks from './tasks.ts';

export interface Dispatch extends OrderTerms {
  tasks: TaskClient<typeof Tasks>;
  job: Job;
  lanes: number;
  /** For each file with several names, the order that reached it first. It is kept for the whole command. */
  firstNames: Map<string, Order>;
  /** Called after each group in which a file was written. */
  onWritten(): void;
}

/** A group shares two commits. It is small enough for its files to stay in the system's cache from plan to write. */
const GROUP_FILES = 16;
const GROUP_BYTES = 128 * 1024 * 1024;

interface Parcel {
  order: Order;
  bytes: number;
  /** The device and inode of a file that has several names. */
  link: string | null;
  /** The earlier order for the same file, if this one reaches it by a further name. */
  first?: Order;
}

function albumOf(order: Order | undefined): number | undefined {
  return order?.kind === 'set' ? order.albumId : undefined;
}

async function parcelOf(order: Order): Promise<Parcel> {
  const stats = await stat(order.path, { bigint: true }).catch(() => null);
  return {
    order,
    bytes: Number(stats?.size ?? 0),
    link: stats && stats.nlink > 1n ? `${stats.dev}:${stats.ino}` : null,
  };
}

async function parcelsOf(orders: Order[], firstNames: Dispatch['firstNames'], signal: AbortSignal): Promise<Parcel[]> {
  const parcels: Parcel[] = [];
  for (const some of batchesOf(orders, 200)) {
    if (!signal.aborted) parcels.push(...(await Promise.all(some.map(parcelOf))));
  }
  for (const parcel of parcels) {
    if (parcel.link === null) continue;
    const first = firstNames.get(parcel.link);
    if (first && first.path !== parcel.order.path) parcel.first = first;
    else firstNames.set(parcel.link, parcel.order);
  }
  return parcels;
}

function* groupsOf(parcels: Parcel[], lanes: number): Generator<Parcel[]> {
  const maxFiles = Math.min(GROUP_FILES, Math.ceil(parcels.length / lanes / 2));
  let [group, bytes] = [[] as Parcel[], 0];
  for (const parcel of parcels) {
    bytes += parcel.bytes;
    if (group.push(parcel) < maxFiles && bytes < GROUP_BYTES) continue;
    yield group;
    [group, bytes] = [[], 0];
  }
  if (group.length > 0) yield group;
}

/** Has the workers carry out the orders, and gives a report for each, in their order. */
export async function dispatch(
  orders: Order[],
  { tasks, job, lanes, firstNames, onWritten, ...terms }: Dispatch,
): Promise<Report[]> {
  const reports = new Map<string, Report>();
  const stop = new Int32Array(new SharedArrayBuffer(4));
  job.signal.addEventListener('abort', () => Atomics.store(stop, 0, 1), { once: true });

  function finish({ order, bytes }: Parcel, outcome: Report): void {
    reports.set(order.path, outcome);
    job.advance(bytes, order.path);
    job.finishFile(outcome.result === 'failed');
  }

  async function send(group: Parcel[]): Promise<void> {
    if (group.length === 0) return;
    const sent = group.map(({ order }) => order);
    const sending =
      albumOf(sent[0]) === undefined
        ? tasks('carryOut', { ...terms, orders: sent, stop })
        : tasks('bakeAlbum', { ...terms, orders: sent as SetOrder[], stop });
    const received = await sending.catch((error: unknown) => {
      if (!(error instanceof Problem)) throw error;
      return sent.map(({ path }) =>
        report(path, 'failed', `${error.message} If the file was changed, the history lists it.`),
      );
    });
    group.forEach((parcel, i) => finish(parcel, received[i]!));
    if (received.some(({ result }) => result === 'written')) onWritten();
  }

  /** Where hard links are kept, the write under a file's first name has served its further names too. */
  async function sendFurther(group: Parcel[]): Promise<void> {
    if (terms.settings.hardLinks !== 'keep' || group[0]!.order.kind === 'undo') return send(group);
    const own = group.filter(({ first }) => !first);
    for (const parcel of group) {
      const { order, first } = parcel;
      if (first) finish(parcel, report(order.path, 'unchanged', `This is another name of ${first.path}.`));
    }
    const shared = group.find(({ order, first }) => first && albumOf(first) !== albumOf(order));
    if (!shared) return send(own);
    const holdup = { path: shared.order.path, reason: `It is another name of ${shared.first!.path}.` };
    const tagged: Parcel[] = [];
    for (const parcel of own) {
      const rest = heldUp(parcel.order as SetOrder, holdup);
      if ('kind' in rest) tagged.push({ ...parcel, order: rest });
      else finish(parcel, rest);
    }
    return send(tagged);
  }

  const parcels = await parcelsOf(orders, firstNames, job.signal);
  job.begin(
    'writing',
    parcels.length,
    parcels.reduce((sum, { bytes }) => sum + bytes, 0),
  );
  const units = [...Map.groupBy(parcels, (parcel) => albumOf(parcel.order) ?? parcel).values()];
  // Two workers must never have the same file under two names, so its further names wait until the first is done.
  const {
    further = [],
    albums = [],
    loose = [],
  } = Object.groupBy(units, (unit) => {
    if (unit.some(({ first }) => first)) return 'further';
    return albumOf(unit[0]!.order) === undefined ? 'loose' : 'albums';
  });
  await job.forEach([...albums, ...groupsOf(loose.flat(), lanes)], lanes, send);
  await job.forEach(further, 1, sendFurther);
  return orders.map(({ path }) => reports.get(path) ?? report(path, 'skipped', NOT_REACHED));
}
