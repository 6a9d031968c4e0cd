import { setImmediate } from 'node:timers/promises';

/** Well under the 50 ms at which a window starts to feel stuck. */
const SLICE_MS = 12;

/** Await the result between the steps of long work on the main thread; it yields once a slice of time is used up. */
export function pacer(): () => Promise<void> | undefined {
  let sliceEndMs = performance.now() + SLICE_MS;
  return () => {
    if (performance.now() < sliceEndMs) return undefined;
    return setImmediate().then(() => {
      sliceEndMs = performance.now() + SLICE_MS;
    });
  };
}

export function* batchesOf<Item>(items: Iterable<Item>, size: number): Generator<Item[]> {
  let batch: Item[] = [];
  for (const item of items) {
    if (batch.push(item) < size) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}

/** Makes one call of `action`, after a delay, out of all the calls that come in that time. */
export function coalesced(delayMs: number, action: () => void): () => void {
  let pending = false;
  return () => {
    if (pending) return;
    pending = true;
    setTimeout(() => {
      pending = false;
      action();
    }, delayMs).unref();
  };
}
