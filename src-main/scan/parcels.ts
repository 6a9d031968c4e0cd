import { batchesOf } from '../base/pacing.ts';
import { groupsIn } from '../library/album-groups.ts';
import { homeOf } from '../library/disc-names.ts';
import type { TrackSet } from '../library/levelled-tracks.ts';
import type { PendingFile } from './pending-file.ts';
import type { ScanParts } from './scan-parts.ts';

/** Files that are measured together, after which the named tracks of their album have their final gains. */
export interface Parcel {
  files: PendingFile[];
  trackIds: number[];
}

/** Singles need no one else, so a folder of thousands is written as it goes. */
const SINGLES_IN_A_PARCEL = 16;

/** Sorts the listed files by album, and drops those whose albums have no named track. */
export async function parcelsOf(
  files: PendingFile[],
  named: TrackSet,
  { library, settings }: ScanParts,
): Promise<Parcel[]> {
  const byId = new Map(files.map((file) => [file.id, file]));
  const homes = new Set(files.map(({ path }) => homeOf(path)));
  const parcels: Parcel[] = [];
  for await (const groups of groupsIn(library, homes, settings, named.without)) {
    for (const { tracks, singles } of groups) {
      const ids = tracks.map(({ id }) => id);
      const needed = singles ? ids.filter((id) => named.trackIds.has(id) && byId.has(id)) : ids;
      for (const some of batchesOf(needed, singles ? SINGLES_IN_A_PARCEL : Infinity)) {
        const parcel = {
          files: some.flatMap((id) => byId.get(id) ?? []),
          trackIds: some.filter((id) => named.trackIds.has(id)),
        };
        if (parcel.files.length > 0 && parcel.trackIds.length > 0) parcels.push(parcel);
        if (parcel.trackIds.length > 0) for (const id of some) byId.delete(id);
      }
    }
  }
  // Another scan may have dropped or moved a named track meanwhile, which must not leave its file unread.
  const rest = [...byId.values()].filter(({ id }) => named.trackIds.has(id!));
  return rest.length > 0 ? [...parcels, { files: rest, trackIds: [] }] : parcels;
}
