<!-- @component The albums of a review, a page at a time. -->
<script lang="ts">
  import type { ReviewFocus } from '../../src-shared/commands/review.ts';
  import Loaded from '../primitives/Loaded.svelte';
  import Pager from '../primitives/Pager.svelte';
  import { getApp } from '../state/context.ts';
  import { Resource } from '../state/resource.svelte.ts';
  import { counted } from '../text/numbers.ts';
  import ReviewAlbum from './ReviewAlbum.svelte';
  import type { ChangeKind } from './words.ts';

  const LIMIT = 25;

  const { id, focus, kind }: { id: number; focus: ReviewFocus; kind: ChangeKind } = $props();
  const { bridge } = getApp();
  /** Another focus starts at the first page again. */
  let offset = $derived(focus && 0);
  const albums = new Resource(() => bridge.call('review.albums', { id, focus, offset, limit: LIMIT }));
</script>

<Loaded resource={albums} waiting="Listing the albums…">
  {#snippet children({ rows, total })}
    <div class="heading row">
      <h3>{counted(total, 'album')}</h3>
      <Pager bind:offset limit={LIMIT} {total} />
    </div>
    <ul aria-label="Albums">
      {#each rows as album (album.place)}<ReviewAlbum {id} {focus} {kind} {album} isAlone={total === 1} />{/each}
    </ul>
  {/snippet}
</Loaded>

<style>
  .heading {
    justify-content: space-between;
    min-height: 34px;
  }
</style>
