<script lang="ts">
  import Disc from '@lucide/svelte/icons/disc-3';
  import AlbumHeader from './AlbumHeader.svelte';
  import AlbumTracks from './AlbumTracks.svelte';
  import Button from '../../primitives/Button.svelte';
  import EmptyState from '../../primitives/EmptyState.svelte';
  import { getApp } from '../../state/context.ts';
  import { Resource } from '../../state/resource.svelte.ts';

  const { albumId, trackId }: { albumId: number; trackId?: number } = $props();
  const app = getApp();
  const found = new Resource(() => {
    void app.library.version;
    return app.bridge.call('albums.get', { id: albumId });
  });
</script>

{#if found.value}
  {@const { album, tracks } = found.value}
  <AlbumTracks {album} {tracks} selectedId={trackId}>
    <AlbumHeader {album} {tracks} />
  </AlbumTracks>
{:else if found.error}
  <EmptyState icon={Disc} title="This album cannot be shown" text={found.error}>
    <Button onclick={() => app.navigation.replace({ page: 'albums' })}>Back to albums</Button>
  </EmptyState>
{/if}
