import { stat } from 'node:fs/promises';
import { Problem } from '../../src-shared/problem.ts';
import { batchesOf } from '../base/pacing.ts';
import type { Job } from '../pool/job.ts';
import type { TaskClient } from '../pool/worker-pool.ts';
import { NOT_REACHED, report, type Order, type OrderGroup, type Report } from './orders.ts';
import type * as Tasks from './tasks.ts';

export interface Dispatch extends Omit<OrderGroup, 'orders' | 'stop'> {
  tasks: TaskClient<typeof Tasks>;
  job: Job;
  lanes: number;
  /** Called after each group in which a file was written. */
  onWritten(): void;
}

/** A group shares two commits. It is small enough for its files to stay in the system's cache from plan to write. */
const GROUP_FILES = 16;
const GROUP_BYTES = 128 * 1024 * 1024;

interface Parcel {
  order: Order;
  bytes: number;
  /** The same for all names of a file that has several. */
  link: string | null;
}

async function parcelOf(order: Order): Promise<Parcel> {
  const stats = await stat(order.path, { bigint: true }).catch(() => null);
  return {
    order,
    bytes: Number(stats?.size ?? 0),
    link: stats && stats.nlink > 1n ? `${stats.dev}:${stats.ino}` : null,
  };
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
  { tasks, job, lanes, onWritten, ...terms }: Dispatch,
): Promise<Report[]> {
  const reports = new Map<Order, Report>();
  const stop = new Int32Array(new SharedArrayBuffer(4));
  job.signal.addEventListener('abort', () => Atomics.store(stop, 0, 1), { once: true });

  async function send(group: Parcel[]): Promise<void> {
    const sent = group.map(({ order }) => order);
    const received = await tasks('carryOut', { ...terms, orders: sent, stop }).catch((error: unknown) => {
      if (!(error instanceof Problem)) throw error;
      return sent.map(({ path }) =>
        report(path, 'failed', `${error.message} If the file was changed, the history lists it.`),
      );
    });
    group.forEach(({ order, bytes }, i) => {
      reports.set(order, received[i]!);
      job.advance(bytes, order.path);
      job.finishFile(received[i]!.result === 'failed');
    });
    if (received.some(({ result }) => result === 'written')) onWritten();
  }

  const parcels: Parcel[] = [];
  for (const some of batchesOf(orders, 200)) {
    if (!job.signal.aborted) parcels.push(...(await Promise.all(some.map(parcelOf))));
  }
  job.begin(
    'writing',
    parcels.length,
    parcels.reduce((sum, { bytes }) => sum + bytes, 0),
  );
  // Two workers must never have the same file under two names, so its further names wait until the first is done.
  const firstNames = new Map<string, Order>();
  const isFurtherName = ({ order, link }: Parcel): boolean =>
    link !== null && order !== (firstNames.get(link) ?? firstNames.set(link, order).get(link));
  const { first = [], further = [] } = Object.groupBy(parcels, (parcel) =>
    isFurtherName(parcel) ? 'further' : 'first',
  );
  await job.forEach(groupsOf(first, lanes), lanes, send);
  await job.forEach(further, 1, async (parcel) => {
    const { order, link } = parcel;
    if (terms.settings.hardLinks !== 'keep' || order.kind === 'undo') return send([parcel]);
    reports.set(order, report(order.path, 'unchanged', `This is another name of ${firstNames.get(link!)!.path}.`));
    job.finishFile(false);
  });
  return orders.map((order) => reports.get(order) ?? report(order.path, 'skipped', NOT_REACHED));
}
