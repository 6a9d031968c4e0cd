<!-- @component The filters, always on one line. Those that do not fit go into a menu, the empty ones first. -->
<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import { FILTER_NAMES, OCCASIONAL_FILTERS, type ShownFilter } from '../library/status.ts';
  import { getApp } from '../state/context.ts';
  import { anchorOf } from '../state/menus.svelte.ts';
  import { countText } from '../text/numbers.ts';
  import { fitting } from './fitting.ts';

  const GAP_PX = 2;
  const MORE_PX = 68;

  const { kind }: { kind: 'albums' | 'tracks' } = $props();
  const app = getApp();
  const counts = $derived(app.library.overview?.[kind]);
  const chosen = $derived(app.preferences.filter);
  const widthsPx = $state<Partial<Record<ShownFilter, number>>>({});
  let linePx = $state(0);

  const offered = $derived(
    (Object.keys(FILTER_NAMES) as ShownFilter[]).filter(
      (filter) => !OCCASIONAL_FILTERS.includes(filter) || counts?.[filter] || filter === chosen,
    ),
  );
  const shown = $derived.by(() => {
    const rank = (filter: ShownFilter): number =>
      filter === chosen ? 0 : filter === 'all' || counts?.[filter] ? 1 : 2;
    const ranked = offered.toSorted((a, b) => rank(a) - rank(b));
    return fitting(ranked, (filter) => (widthsPx[filter] ?? 0) + GAP_PX, linePx, MORE_PX);
  });

  function countOf(filter: ShownFilter): string {
    return counts ? countText(counts[filter]) : '';
  }

  function openRest(event: MouseEvent): void {
    const entries = offered
      .filter((filter) => !shown.includes(filter))
      .map((filter) => ({
        label: `${FILTER_NAMES[filter]} (${countOf(filter)})`,
        run: () => (app.preferences.filter = filter),
      }));
    void app.menus.open(entries, anchorOf(event));
  }
</script>

<div role="group" aria-label="Filters" bind:clientWidth={linePx}>
  {#each offered as filter (filter)}
    <button
      class:spare={!shown.includes(filter)}
      aria-pressed={filter === chosen}
      onclick={() => (app.preferences.filter = filter)}
      bind:offsetWidth={widthsPx[filter]}
    >
      {FILTER_NAMES[filter]}
      <span class="figures">{countOf(filter)}</span>
    </button>
  {/each}
  {#if shown.length < offered.length}
    <button class="row" aria-label="More filters" aria-haspopup="menu" onclick={openRest}>
      More<ChevronDown size={14} />
    </button>
  {/if}
</div>

<style>
  div {
    display: flex;
    flex: 1;
    gap: 2px;
    min-width: 0;
  }
  button {
    flex: none;
    gap: 2px;
    height: 28px;
    padding: 0 10px;
    border-radius: 14px;
    color: var(--text-soft);
    font-size: 12.5px;
    font-weight: 550;
    white-space: nowrap;
  }
  button:hover {
    background: var(--hover);
    color: var(--text);
  }
  button[aria-pressed='true'] {
    background: var(--text);
    color: var(--page);
  }
  /* A filter in the menu keeps its button, unseen, so that its width stays known. */
  .spare {
    position: absolute;
    visibility: hidden;
  }
  span {
    margin-left: 2px;
    font-weight: 400;
  }
</style>
