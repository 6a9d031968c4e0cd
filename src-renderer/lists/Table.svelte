<script lang="ts" generics="Row extends { id: number; title: string }, Sort extends string">
  import ArrowDown from '@lucide/svelte/icons/arrow-down';
  import ArrowUp from '@lucide/svelte/icons/arrow-up';
  import type { Sorting } from '../state/preferences.ts';
  import type { Condition } from '../library/status.ts';
  import Collection, { type CollectionProps } from './Collection.svelte';
  import type { Column } from './columns.ts';
  import Status from '../library/Status.svelte';

  interface Props extends CollectionProps<Row> {
    columns: Column<Row, Sort>[];
    conditionOf: (row: Row) => Condition;
    /** Without an order, the headings do not sort. */
    order?: Sorting<Sort>;
    rowHeightPx?: number;
  }

  /** From this width, a status is spelled out beside its icon. */
  const WORDY_PX = 860;

  let { list, columns, conditionOf, order = $bindable(), rowHeightPx = 56, ...rest }: Props = $props();
  let collection = $state<Collection<Row>>();
  let widthPx = $state(0);
  const shown = $derived(columns.filter(({ needsPx = 0 }) => widthPx >= needsPx));
  const template = $derived([...shown.map(({ width }) => width), widthPx >= WORDY_PX ? '118px' : '26px'].join(' '));

  export function reveal(index: number): void {
    collection?.reveal(index);
  }

  function sortBy(sort: Sort): void {
    order = { sort, descending: order?.sort === sort && !order.descending };
  }
</script>

<div class="table" class:wordy={widthPx >= WORDY_PX} style:--columns={template} bind:clientWidth={widthPx}>
  <Collection bind:this={collection} {list} {rowHeightPx} {...rest}>
    {#snippet head()}
      <div role="row" class="headings small soft" aria-rowindex={1}>
        {#each shown as { label, hint, sort, figure } (label)}
          {@const direction =
            sort && order?.sort === sort ? (order.descending ? 'descending' : 'ascending') : undefined}
          <div role="columnheader" class:figure aria-sort={direction} title={hint}>
            {#if order && sort}
              <button onclick={() => sortBy(sort)}>
                {label}
                {#if direction === 'ascending'}<ArrowUp size={12} />{:else if direction}<ArrowDown size={12} />{/if}
              </button>
            {:else}
              {label}
            {/if}
          </div>
        {/each}
        <div role="columnheader" class="status"><span class:unseen={widthPx < WORDY_PX}>Status</span></div>
      </div>
    {/snippet}
    {#snippet row(index, itemAttributes)}
      {@const item = list.rows.at(index)}
      <div
        role="row"
        class="item"
        aria-label={item?.title ?? 'Loading'}
        aria-rowindex={index + 2}
        style:height="{rowHeightPx}px"
        {...itemAttributes(index)}
      >
        {#if item}
          {#each shown as { label, figure, cell, key } (label)}
            <div role="gridcell" class={{ 'figure figures soft': figure }}>
              {#if cell}{@render cell(item, key)}{:else}{figure?.(item)}{/if}
            </div>
          {/each}
          <div role="gridcell" class="status">
            <Status condition={conditionOf(item)} isTerse={widthPx < WORDY_PX} />
          </div>
        {:else}
          <div role="gridcell" class="blank"></div>
        {/if}
      </div>
    {/snippet}
  </Collection>
</div>

<style>
  .table {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
  }
  [role='row'] {
    display: grid;
    grid-template-columns: var(--columns);
    align-items: center;
    gap: clamp(8px, 1.3vw - 4px, 24px);
    margin: 0 calc(var(--gutter) - 10px);
    padding: 0 10px;
  }
  [role='gridcell'] {
    min-width: 0;
  }
  .headings {
    height: 36px;
    margin-bottom: 4px;
    border-bottom: 1px solid var(--line);
    font-weight: 500;
    white-space: nowrap;
  }
  button {
    display: inline-flex;
    align-items: center;
    gap: 3px;
    height: 28px;
  }
  .figure {
    display: flex;
    justify-content: flex-end;
  }
  .figure button {
    flex-direction: row-reverse;
  }
  button:hover,
  [aria-sort] {
    color: var(--text);
  }
  .status {
    display: flex;
    padding-left: 12px;
  }
  .wordy .status {
    padding-left: 16px;
  }
  .item {
    border-radius: var(--radius);
  }
  .item:hover {
    background: var(--hover);
  }
  .item[aria-selected='true'] {
    background: var(--accent-soft);
  }
  .blank {
    height: 12px;
    border-radius: 6px;
    background: var(--sunken);
  }
</style>
