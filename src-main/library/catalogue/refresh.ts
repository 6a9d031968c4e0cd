import { valuesInvalidating } from '../../../src-shared/setting-values.ts';
import { batchesOf, pacer } from '../../base/pacing.ts';
import { albumsIn, type Album } from '../albums.ts';
import type { Library } from '../library.ts';
import { relatedHomes } from '../related-homes.ts';
import type { StaleHome } from '../store/catalogue.ts';
import { listingOf } from './listing.ts';
import { levelContext, levelRows, type LevelContext } from './relevel.ts';

const HOMES_AT_ONCE = 100;
/** Each takes some ten milliseconds. */
const STEPS_PER_TRANSACTION = { listing: 120, levelling: 600 };

/** Runs small writes in transactions that are each short enough not to block the thread. */
async function commitInSlices(library: Library, steps: Iterable<() => void>, size: number): Promise<void> {
  const pace = pacer();
  for (const slice of batchesOf(steps, size)) {
    library.sql.transaction(() => slice.forEach((step) => step()));
    await pace();
  }
}

function* listingSteps({ catalogue }: Library, album: Album, context: LevelContext): Generator<() => void> {
  const listed = album.tracks.filter((track) => track.folderId !== null);
  if (listed.length === 0) return yield () => catalogue.removeAlbum(album.id);
  const listing = listingOf(album, listed);
  const levels = levelRows(album.id, album, listed, context);
  const levelById = new Map(levels.tracks.map((row) => [row[0], row]));
  yield () => {
    catalogue.putAlbum(listing.album, album.homes, [...levelById.keys()]);
    catalogue.putAlbumLevel(levels.album);
  };
  for (const track of listing.tracks) {
    const level = levelById.get(track.id);
    yield () => {
      catalogue.putTrack(track);
      if (level) catalogue.putTrackLevel(level);
    };
  }
}

async function regroup(library: Library, stale: StaleHome[]): Promise<void> {
  const context = levelContext(library);
  const staleHomes = stale.map(([home]) => home);
  // An album that lost a track here may go on in other folders, and a new disc here may join albums that were apart.
  const touched = [...staleHomes, ...relatedHomes(library, staleHomes, context.settings)];
  const before = library.catalogue.albumsAt(touched);
  const gone = new Set(before.map(({ albumId }) => albumId));
  const homes = new Set([...touched, ...before.map(({ home }) => home)]);
  for await (const albums of albumsIn(library, homes, context.settings)) {
    for (const album of albums) gone.delete(album.id);
    const steps = albums.values().flatMap((album) => listingSteps(library, album, context));
    await commitInSlices(library, steps, STEPS_PER_TRANSACTION.listing);
  }
  library.sql.transaction(() => {
    for (const id of gone) library.catalogue.removeAlbum(id);
    for (const home of stale) library.catalogue.markFresh(home);
  });
}

async function relevel(library: Library, albumIds: number[], context: LevelContext): Promise<void> {
  const { catalogue } = library;
  const steps = catalogue
    .albums(albumIds)
    .values()
    .flatMap(function* ({ id, basis }) {
      const levels = levelRows(id, basis, catalogue.trackLevelsOf(id), context);
      for (const row of levels.tracks) yield () => catalogue.putTrackLevel(row);
      yield () => catalogue.putAlbumLevel(levels.album);
    });
  await commitInSlices(library, steps, STEPS_PER_TRANSACTION.levelling);
}

function noticeRegrouping(library: Library): void {
  const grouping = valuesInvalidating('grouping', library.settings.get()).join(':');
  if (library.settings.recall('catalogue.grouping') === grouping) return;
  library.sql.transaction(() => {
    library.catalogue.markAllStale();
    library.settings.remember('catalogue.grouping', grouping);
  });
}

/** Does a share of what it takes to bring the catalogue into line, and tells whether there was anything to do. */
export async function refreshSome(library: Library): Promise<boolean> {
  noticeRegrouping(library);
  const context = levelContext(library);
  const albumIds = library.catalogue.albumsLevelledOtherwise(context.signature, 300);
  if (albumIds.length > 0) await relevel(library, albumIds, context);
  const stale = library.catalogue.staleHomes(HOMES_AT_ONCE);
  if (stale.length > 0) await regroup(library, stale);
  return albumIds.length > 0 || stale.length > 0;
}
