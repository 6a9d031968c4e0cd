import { basename } from 'node:path';
import { report, type Report, type SetOrder } from '../orders.ts';

/** The file for whose sake an album is not baked, and a sentence that says what is the matter with it. */
export interface Holdup {
  path: string;
  reason: string | null;
}

export function holdupNote({ path, reason }: Holdup, isUnbake: boolean): string {
  return `The album was not ${isUnbake ? 'unbaked' : 'baked'}, because of ${basename(path)}. ${reason}`;
}

/** A track whose album is not baked still gets its tags. */
export function withoutBake(order: SetOrder, note: string): SetOrder {
  return { ...order, bake: undefined, albumId: undefined, note };
}

/** What becomes of an order whose album is held up: its tags alone, or for an unbake nothing. */
export function heldUp(order: SetOrder, holdup: Holdup): SetOrder | Report {
  const note = holdupNote(holdup, order.bake?.isUnbake ?? false);
  return order.bake?.isUnbake ? report(order.path, 'skipped', note) : withoutBake(order, note);
}
