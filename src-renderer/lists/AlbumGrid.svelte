<script lang="ts">
  import type { AlbumView } from '../../src-shared/views.ts';
  import AlbumCard, { CAPTION_PX } from './AlbumCard.svelte';
  import Collection, { type CollectionProps } from './Collection.svelte';

  const PADDING_PX = 11;
  const ROW_GAP_PX = 8;

  const { list, ...collection }: CollectionProps<AlbumView> = $props();
  let widthPx = $state(0);
  /** Covers grow with the window, though more slowly than their number. */
  const perRow = $derived(Math.max(2, Math.floor(widthPx / (128 + widthPx * 0.056))));
  const rowHeightPx = $derived(Math.ceil(widthPx / perRow) + CAPTION_PX + ROW_GAP_PX);
  const indexesOf = (row: number): number[] =>
    Array.from({ length: Math.min(perRow, (list.rows.total ?? 0) - row * perRow) }, (_, at) => row * perRow + at);
</script>

<div class="albums" style:--padding="{PADDING_PX}px">
  <div class="ruler"><div bind:clientWidth={widthPx}></div></div>
  {#if widthPx > 0}
    <Collection {list} {...collection} {perRow} {rowHeightPx} opensOnClick>
      {#snippet row(rowIndex, itemAttributes)}
        <div role="row" aria-rowindex={rowIndex + 1} style:height="{rowHeightPx}px" style:--per-row={perRow}>
          {#each indexesOf(rowIndex) as index (index)}
            {@const album = list.rows.at(index)}
            <div role="gridcell" {...itemAttributes(index)}>
              {#if album}
                <AlbumCard {album} isSelected={list.selected.has(album.id)} ontoggle={() => list.toggle(index)} />
              {:else}
                <div class="blank"></div>
              {/if}
            </div>
          {/each}
        </div>
      {/snippet}
    </Collection>
  {/if}
</div>

<style>
  .albums {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
  }
  /* As wide as a row, scroll bar allowed for. */
  .ruler {
    height: 0;
    overflow-y: scroll;
    visibility: hidden;
  }
  .ruler,
  [role='row'] {
    padding: 0 calc(var(--gutter) - var(--padding));
  }
  [role='row'] {
    display: grid;
    grid-template-columns: repeat(var(--per-row), minmax(0, 1fr));
    align-items: start;
  }
  [role='gridcell'] {
    padding: var(--padding);
    border-radius: 14px;
    cursor: pointer;
  }
  [role='gridcell']:hover {
    background: var(--hover);
  }
  [role='gridcell'][aria-selected='true'] {
    background: var(--accent-soft);
  }
  .blank {
    aspect-ratio: 1;
    border-radius: 8px;
    background: var(--sunken);
  }
</style>
