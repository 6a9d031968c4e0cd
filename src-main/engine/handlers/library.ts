import type { libraryCommands } from '../../../src-shared/commands/library.ts';
import { Problem } from '../../../src-shared/problem.ts';
import type { AlbumView, TrackView } from '../../../src-shared/views.ts';
import { albumViews, trackViews } from '../../library/catalogue/views.ts';
import { buildReport } from '../../library/report.ts';
import type { ChoiceStore } from '../../library/store/choices.ts';
import { scan } from '../../scan/scan.ts';
import type * as ScanTasks from '../../scan/tasks.ts';
import { indexedTrack, notListed, selectedPaths, selectedTrackIds } from '../../scan/selection.ts';
import type { Handlers, Services } from '../services.ts';

function span(ids: number[], { offset, limit = Infinity }: { offset: number; limit?: number }): number[] {
  return ids.slice(offset, offset + limit);
}

export function libraryHandlers(services: Services): Handlers<typeof libraryCommands> {
  const { library, catalogue, jobs } = services;

  async function getAlbum(id: number): Promise<{ album: AlbumView; tracks: TrackView[] }> {
    await catalogue.snapshot();
    const [album] = albumViews(library, [id]);
    if (!album) throw notListed('album');
    return { album, tracks: trackViews(library, library.lists.trackIdsOf([id])) };
  }

  async function getTrack(id: number): Promise<TrackView> {
    await catalogue.snapshot();
    const [track] = trackViews(library, [id]);
    if (!track) throw notListed('track');
    return track;
  }

  function choose(...choice: Parameters<ChoiceStore['set']>): null {
    library.choices.set(...choice);
    services.libraryChanged();
    return null;
  }

  function merge(trackIds: number[]): void {
    library.sql.transaction(() => choose(trackIds, 'manualGroup', library.choices.unusedGroup()));
  }

  async function albumNowHolding(trackId: number | undefined): Promise<{ albumId: number }> {
    await catalogue.exactSnapshot();
    const [albumId] = library.lists.albumIdsOf([trackId ?? 0]).values();
    if (albumId === undefined) throw notListed('track');
    return { albumId };
  }

  return {
    scan: ({ selection, settings: overrides, remeasure }, signal) =>
      jobs.run('scan', { signal }, async (job) => {
        const settings = library.settings.get(overrides);
        const named = await selectedPaths(services, selection, true);
        return buildReport(library, await scan(services, job, { named, settings, remeasure }), settings);
      }),
    report: async ({ selection }) =>
      buildReport(library, { trackIds: new Set(await selectedTrackIds(services, selection)) }, library.settings.get()),

    overview: async () => (await catalogue.snapshot()).overview(),

    'albums.list': async (query) => {
      const ids = await (await catalogue.snapshot()).albumIds(query);
      return { total: ids.length, rows: albumViews(library, span(ids, query)) };
    },
    'albums.ids': async (query) => span(await (await catalogue.snapshot()).albumIds(query), query),
    'albums.get': async ({ id }) => {
      const found = await getAlbum(id);
      if (found.album.measuring > 0)
        services.wanted.albumsOf(found.tracks.flatMap((track) => (track.measuring ? track.id : [])));
      return found;
    },
    'albums.setOffset': async ({ id, offsetDb }) =>
      choose(
        (await getAlbum(id)).tracks.map((track) => track.id),
        'albumOffsetDb',
        offsetDb,
      ),
    'albums.group': async ({ selection }) => {
      const ids = await selectedTrackIds(services, selection);
      if (ids.length === 0) throw new Problem('usage', 'Select the tracks or albums that belong together first.');
      merge(ids);
      return albumNowHolding(ids[0]);
    },
    'albums.ungroup': async ({ selection }) => choose(await selectedTrackIds(services, selection), 'manualGroup', null),
    'albums.setSingles': async ({ id, singles }) => {
      const { album, tracks } = await getAlbum(id);
      const ids = tracks.map((track) => track.id);
      const inFolders = library.tracks.idsInHomes(library.tracks.homesOf(ids)).flat();
      const wasMarked = library.tracks.byIds(inFolders).some((track) => track.single);
      if (singles) choose(ids, 'manualGroup', null);
      // Untitled tracks by several artists are singles unasked, so it takes a merge to make them an album.
      if (!singles && album.singles && !wasMarked && library.settings.get().albumBy !== 'none') merge(ids);
      else choose(inFolders, 'single', Number(singles));
      return albumNowHolding(ids[0]);
    },

    'tracks.list': async (query) => {
      const ids = await (await catalogue.snapshot()).trackIds(query);
      return { total: ids.length, rows: trackViews(library, span(ids, query)) };
    },
    'tracks.ids': async (query) => span(await (await catalogue.snapshot()).trackIds(query), query),
    'tracks.get': async ({ id }) => {
      const track = await getTrack(id);
      if (track.measuring) services.wanted.albumsOf([id]);
      return track;
    },
    'tracks.measured': async ({ id }) => {
      await services.wanted.track(id);
      return getTrack(id);
    },
    'tracks.gainFields': ({ id }) =>
      services.interactivePool.client<typeof ScanTasks>('scan')('gainFields', indexedTrack(services, id).path),
    'tracks.setOffset': ({ id, offsetDb }) => choose([indexedTrack(services, id).id], 'offsetDb', offsetDb),
  };
}
