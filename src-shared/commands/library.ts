import * as z from 'zod';
import type { GainField } from '../gain-tags.ts';
import { MAX_OFFSET_DB } from '../gain.ts';
import type { LeftOut, ScanReport } from '../report.ts';
import { idSchema, pathSchema, querySchema, selectionSchema } from '../selection.ts';
import { overridesSchema } from '../settings.ts';
import type { AlbumView, FolderListing, FolderView, Overview, TrackView } from '../views.ts';
import { byId, none, span } from './arguments.ts';
import { command, type Page } from './command.ts';

export const ALBUM_SORTS = ['artist', 'title', 'year', 'tracks', 'duration', 'loudness', 'gain', 'peak'] as const;
export const TRACK_SORTS = ['album', 'title', 'artist', 'duration', 'loudness', 'gain', 'peak', 'range'] as const;
export type AlbumSort = (typeof ALBUM_SORTS)[number];
export type TrackSort = (typeof TRACK_SORTS)[number];

const MAX_PAGE_ROWS = 500;

const albumList = querySchema.extend({
  sort: z.enum(ALBUM_SORTS).default('artist'),
  descending: z.boolean().default(false),
});
const trackList = albumList.extend({ sort: z.enum(TRACK_SORTS).default('album') });
const page = { ...span, limit: z.int().min(1).max(MAX_PAGE_ROWS).default(100) };
const offsetDb = z.number().min(-MAX_OFFSET_DB).max(MAX_OFFSET_DB);

export const folderCommands = {
  'folders.list': command<FolderView[]>()(none),
  /** Starts a scan, and returns without waiting for it. */
  'folders.add': command<FolderView>()(z.strictObject({ path: pathSchema })),
  /** Takes its tracks off the lists. Files, measurements and history stay. */
  'folders.remove': command<null>()(byId),
  /** Adds a file or folder to the `exclude` setting, taking its name literally. */
  'folders.exclude': command<null>()(z.strictObject({ path: pathSchema })),
  /** Scans one folder or all, trying failed files again, and returns without waiting. */
  'folders.rescan': command<null>()(z.strictObject({ id: idSchema.optional() })),
  /** What scans of one folder or all have passed over or could not read, although it may be music. */
  'folders.leftOut': command<Page<LeftOut>>()(z.strictObject({ id: idSchema.optional(), ...span })),
  /** The folders inside one on the engine's machine, for a chooser. Without a path, the home folder. */
  'folders.browse': command<FolderListing>()(z.strictObject({ path: pathSchema.optional() })),
};

export const libraryCommands = {
  /** Indexes and measures, then reports. Folders among the paths join the library. */
  scan: command<ScanReport>()(
    z.strictObject({
      selection: selectionSchema,
      settings: overridesSchema.default({}),
      /** Decodes the selected files again, whatever is stored. */
      remeasure: z.boolean().default(false),
    }),
  ),
  /** Reports what the library holds, without looking at the disk. */
  report: command<ScanReport>()(z.strictObject({ selection: selectionSchema })),

  overview: command<Overview>()(none),
  'albums.list': command<Page<AlbumView>>()(albumList.extend(page)),
  /** The ids in a span of a list, for selecting rows that are not loaded. */
  'albums.ids': command<number[]>()(albumList.extend(span)),
  /** An album that is not yet measured is measured next. */
  'albums.get': command<{ album: AlbumView; tracks: TrackView[] }>()(byId),
  'albums.setOffset': command<null>()(byId.extend({ offsetDb })),
  /** Makes one album of these tracks, whatever their tags and folders: a merge of albums, or a split of one. */
  'albums.group': command<{ albumId: number }>()(z.strictObject({ selection: selectionSchema })),
  /** Returns these tracks to automatic grouping. */
  'albums.ungroup': command<null>()(z.strictObject({ selection: selectionSchema })),
  /** Marks the album's folder as loose singles, or as albums again. */
  'albums.setSingles': command<{ albumId: number }>()(byId.extend({ singles: z.boolean() })),

  'tracks.list': command<Page<TrackView>>()(trackList.extend(page)),
  'tracks.ids': command<number[]>()(trackList.extend(span)),
  'tracks.get': command<TrackView>()(byId),
  /** Like `tracks.get`, but waits for a track that is not yet measured. The rest of its album is measured next. */
  'tracks.measured': command<TrackView>()(byId),
  /** Every place in the file that holds gain, read from the file itself. */
  'tracks.gainFields': command<GainField[]>()(byId),
  'tracks.setOffset': command<null>()(byId.extend({ offsetDb })),
};
