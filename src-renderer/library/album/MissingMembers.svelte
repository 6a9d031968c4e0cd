<!-- @component Names the files and folders that an incomplete album lacks, and says what becomes of its album gain. -->
<script lang="ts">
  import type { AlbumView, TrackView } from '../../../src-shared/views.ts';
  import Callout from '../../primitives/Callout.svelte';
  import { countText, gainText } from '../../text/numbers.ts';
  import { baseName } from '../../text/paths.ts';

  const MAX_NAMED = 3;

  const { album, tracks }: { album: AlbumView; tracks: TrackView[] } = $props();
  const { missing, keptGainDb } = $derived(album);

  function causeOf(path: string): string {
    return tracks.find((track) => track.path === path)?.unfinished ? 'may still be arriving' : 'cannot be read';
  }
</script>

<Callout tone="warning">
  <strong>This album is incomplete.</strong>
  {#each missing.slice(0, MAX_NAMED) as path (path)}
    <span title={path}>“<bdi>{baseName(path)}</bdi>”{` ${causeOf(path)}. `}</span>
  {/each}
  {#if missing.length > MAX_NAMED}Also missing: {countText(missing.length - MAX_NAMED)} more.{/if}
  {#if keptGainDb !== null}
    The album gain that its files hold, {gainText(keptGainDb)}, is kept until the album is whole again.
  {:else if album.gain}
    Its album gain comes from what could be measured, so level it again once it is whole.
  {/if}
</Callout>
