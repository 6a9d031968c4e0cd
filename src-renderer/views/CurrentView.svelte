<script lang="ts">
  import InspectView from '../inspect/InspectView.svelte';
  import { getApp } from '../state/context.ts';
  import AlbumsView from './AlbumsView.svelte';
  import AlbumView from './AlbumView.svelte';
  import FoldersView from './FoldersView.svelte';
  import HistoryView from './HistoryView.svelte';
  import OverviewView from './OverviewView.svelte';
  import SettingsView from './SettingsView.svelte';
  import TracksView from './TracksView.svelte';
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
