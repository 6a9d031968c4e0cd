<script lang="ts">
  import type { Snippet } from 'svelte';
  import { getApp } from '../state/context.ts';
  import { countText } from '../text/numbers.ts';
  import LevelButton from '../changes/LevelButton.svelte';
  import Filters from './Filters.svelte';
  import SearchBox from './SearchBox.svelte';

  interface Props {
    title: string;
    kind: 'albums' | 'tracks';
    /** How many rows match. */
    total: number | null;
    children?: Snippet;
  }

  const { title, kind, total, children }: Props = $props();
  const app = getApp();
  const isNarrowed = $derived(app.search.trim() !== '' || app.preferences.filter !== 'all');
</script>

<header>
  <div class="top row">
    <h1>{title}</h1>
    <p class="found soft figures" role="status">{isNarrowed && total !== null ? `${countText(total)} found` : ''}</p>
    <!-- Beside a narrowed list, a button that levels the whole library would mislead. -->
    {#if !isNarrowed}<LevelButton />{/if}
    <SearchBox label="Search {kind}" bind:value={app.search} />
  </div>
  <div class="tools row">
    <Filters {kind} />
    {@render children?.()}
  </div>
</header>

<style>
  header {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 14px;
    padding: 26px calc(var(--gutter) + 10px) clamp(8px, 1.6vh, 18px) var(--gutter);
  }
  .top {
    gap: 12px;
  }
  .found {
    flex: 1;
    padding-top: 8px;
  }
</style>
