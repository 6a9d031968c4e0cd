import Combine from '@lucide/svelte/icons/combine';
import Disc from '@lucide/svelte/icons/disc-3';
import EyeOff from '@lucide/svelte/icons/eye-off';
import FolderOpen from '@lucide/svelte/icons/folder-open';
import Music from '@lucide/svelte/icons/music';
import RotateCcw from '@lucide/svelte/icons/rotate-ccw';
import SlidersHorizontal from '@lucide/svelte/icons/sliders-horizontal';
import Split from '@lucide/svelte/icons/split';
import Tags from '@lucide/svelte/icons/tags';
import Clipboard from '@lucide/svelte/icons/clipboard';
import ConfirmDialog from '../primitives/ConfirmDialog.svelte';
import OffsetDialog from './OffsetDialog.svelte';
import TrackDialog from './TrackDialog.svelte';
import type { AppState } from '../state/app.svelte.ts';
import type { Action, Scope } from '../actions/action.ts';

function pathOf({ track, album }: Scope): string | undefined {
  return track?.path ?? album?.folder;
}

/** Grouping replaces albums, so the old selection means nothing, and an open album's page follows its tracks. */
function regrouped(app: AppState, message: string, albumId?: number): void {
  app.albums.clear();
  app.toasts.show({ message, topic: 'grouping' });
  if (app.navigation.route.page !== 'album') return;
  app.navigation.replace(albumId ? { page: 'album', albumId } : { page: app.navigation.section });
}

async function group({ selection, name }: Scope, app: AppState): Promise<void> {
  const { albumId } = await app.bridge.call('albums.group', { selection });
  regrouped(app, `Made one album of ${name}.`, albumId);
}

async function setSingles({ album }: Scope, app: AppState): Promise<void> {
  if (!album) return;
  const { albumId } = await app.bridge.call('albums.setSingles', { id: album.id, singles: !album.singles });
  regrouped(app, album.singles ? 'The folder holds albums again.' : 'The folder now holds loose singles.', albumId);
}

const adjust: Action = {
  label: 'Make louder or quieter…',
  icon: SlidersHorizontal,
  group: 'organise',
  appliesTo: ({ track, album }) => Boolean((track ?? album)?.gain),
  run: (scope, app) => app.dialogs.open(OffsetDialog, { scope }),
};

const showDetails: Action = {
  label: 'Tags and details…',
  icon: Tags,
  group: 'open',
  appliesTo: ({ track }) => Boolean(track),
  run: ({ track }, app) => track && app.dialogs.open(TrackDialog, { initial: track }),
};

const goToAlbum: Action = {
  label: 'Go to album',
  icon: Disc,
  group: 'open',
  appliesTo: ({ track, album }, app) => Boolean(track ?? album) && app.navigation.route.page !== 'album',
  run({ track, album }, app) {
    const albumId = track?.albumId ?? album?.id;
    if (albumId) app.navigation.go({ page: 'album', albumId, trackId: track?.id });
  },
};

export const organiseActions: Action[] = [
  goToAlbum,
  showDetails,
  {
    label: 'Show in folder',
    icon: FolderOpen,
    group: 'open',
    appliesTo: (scope, app) => Boolean(app.bridge.shell && pathOf(scope)),
    async run({ track, album }, { bridge }) {
      const shown = album ? (await bridge.call('albums.get', { id: album.id })).tracks[0] : track;
      if (shown) await bridge.shell?.showInFolder(shown.id);
    },
  },
  {
    label: 'Copy path',
    icon: Clipboard,
    group: 'open',
    appliesTo: (scope, app) => Boolean(!app.bridge.shell && pathOf(scope)),
    async run(scope, app) {
      await navigator.clipboard.writeText(pathOf(scope) ?? '');
      app.toasts.show({ message: 'Copied the path.' });
    },
  },
  adjust,
  {
    label: 'Merge into one album',
    icon: Combine,
    group: 'organise',
    inToolbar: true,
    appliesTo: ({ selection }) => 'albumIds' in selection && selection.albumIds.length > 1,
    run: group,
  },
  {
    label: 'Split off as an album',
    icon: Split,
    group: 'organise',
    appliesTo: ({ kind }) => kind === 'tracks',
    run: group,
  },
  {
    label: 'Group automatically again',
    icon: RotateCcw,
    group: 'organise',
    appliesTo: ({ album }) => Boolean(album?.manual),
    async run({ selection, name }, app) {
      await app.bridge.call('albums.ungroup', { selection });
      regrouped(app, `The tracks of ${name} are grouped by their tags and folders again.`);
    },
  },
  {
    label: 'Treat folder as loose singles',
    icon: Music,
    group: 'organise',
    appliesTo: ({ album }) => album?.singles === false,
    run: setSingles,
  },
  {
    label: 'Treat folder as albums',
    icon: Disc,
    group: 'organise',
    appliesTo: ({ album }, app) => album?.singles === true && app.library.settings.albumBy !== 'none',
    run: setSingles,
  },
  {
    label: 'Exclude from library…',
    icon: EyeOff,
    group: 'advanced',
    appliesTo: (scope) => Boolean(pathOf(scope)),
    async run(scope, app) {
      const path = pathOf(scope) ?? '';
      const isConfirmed = await app.dialogs.open(ConfirmDialog, {
        title: `Exclude this ${scope.track ? 'file' : 'folder'}?`,
        text: `Evengain will leave out ${path}${scope.album ? ' and all that it holds' : ''}. Nothing is deleted, and you can bring it back under Folders.`,
        confirm: 'Exclude',
      });
      if (!isConfirmed) return;
      await app.bridge.call('folders.exclude', { path });
      if (scope.album) regrouped(app, `Excluded ${scope.name}.`);
    },
  },
];
