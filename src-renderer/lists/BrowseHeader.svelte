<script lang="ts">
  import type { Snippet } from 'svelte';
  import { choicesOf } from '../primitives/choice.ts';
  import { getApp } from '../state/context.ts';
  import { countText } from '../text/numbers.ts';
  import { FILTER_NAMES, OCCASIONAL_FILTERS } from '../library/status.ts';
  import LevelButton from '../changes/LevelButton.svelte';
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
  const counts = $derived(app.library.overview?.[kind]);
  const isNarrowed = $derived(app.search.trim() !== '' || app.preferences.filter !== 'all');
  const filters = $derived(
    choicesOf(FILTER_NAMES).filter(
      ({ value }) => !OCCASIONAL_FILTERS.includes(value) || counts?.[value] || value === app.preferences.filter,
    ),
  );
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
    <div class="filters" role="group" aria-label="Filters">
      {#each filters as { value, label } (value)}
        <button aria-pressed={app.preferences.filter === value} onclick={() => (app.preferences.filter = value)}>
          {label}
          <span class="figures">{counts ? countText(counts[value]) : ''}</span>
        </button>
      {/each}
    </div>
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
  .filters {
    display: flex;
    flex: 1;
    flex-wrap: wrap;
    gap: 2px;
  }
  button {
    height: 28px;
    padding: 0 10px;
    border-radius: 14px;
    color: var(--text-soft);
    font-size: 12.5px;
    font-weight: 550;
  }
  button:hover {
    background: var(--hover);
    color: var(--text);
  }
  button[aria-pressed='true'] {
    background: var(--text);
    color: var(--page);
  }
  span {
    margin-left: 2px;
    font-weight: 400;
  }
</style>
