<script lang="ts">
  import InspectView from '../inspect/InspectView.svelte';
  import { getApp } from '../state/context.ts';
  import AlbumsView from '../lists/AlbumsView.svelte';
  import AlbumView from '../library/album/AlbumView.svelte';
  import FoldersView from '../library/folders/FoldersView.svelte';
  import HistoryView from '../changes/HistoryView.svelte';
  import OverviewView from '../library/overview/OverviewView.svelte';
  import SettingsView from '../settings/SettingsView.svelte';
  import TracksView from '../lists/TracksView.svelte';
  import WelcomeView from './WelcomeView.svelte';

  const { navigation, library } = getApp();
  const route = $derived(navigation.route);
</script>

{#if route.page === 'settings'}
  <SettingsView />
{:else if route.page === 'history'}
  <HistoryView />
{:else if route.page === 'folders'}
  <FoldersView />
{:else if library.folders.length === 0}
  <WelcomeView />
{:else if route.page === 'overview'}
  <OverviewView />
{:else if route.page === 'tracks'}
  <TracksView />
{:else if route.page === 'album'}
  {#key route.albumId}<AlbumView albumId={route.albumId} trackId={route.trackId} />{/key}
{:else if route.page === 'inspect'}
  {#key route.trackId}<InspectView trackId={route.trackId} />{/key}
{:else}
  <AlbumsView />
{/if}
