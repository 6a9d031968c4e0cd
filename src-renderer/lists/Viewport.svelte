<!-- @component Scrolls a list of any length, drawing only the rows in view and telling the list which those are. -->
<script lang="ts" generics="Row extends { id: number }">
  import { tick, untrack, type Snippet } from 'svelte';
  import type { HTMLAttributes } from 'svelte/elements';
  import { Virtualizer, type VirtualizerHandle } from 'virtua/svelte';
  import { getApp } from '../state/context.ts';
  import type { ListState } from './list.svelte.ts';

  interface Props extends HTMLAttributes<HTMLDivElement> {
    list: ListState<Row>;
    perRow: number;
    rowHeightPx: number;
    /** Content that scrolls away above the list. */
    top?: Snippet;
    /** Content that stays in view above the rows. */
    head?: Snippet;
    row: Snippet<[number]>;
  }

  /** Room for the selection bar, which floats over the end of the view. */
  const FOOT_PX = 84;

  const { list, perRow, rowHeightPx, top, head, row, ...grid }: Props = $props();
  const { library } = getApp();
  let scroller = $state<HTMLElement>();
  let virtualizer = $state<VirtualizerHandle>();
  let topPx = $state(0);
  let headPx = $state(0);
  let viewPx = $state(0);
  let isScrolling = false;
  /** The first item in view. It is kept in its place on screen when items are added or removed above it. */
  let place: { id: number | undefined; row: number } = { id: undefined, row: 0 };

  const rowCount = $derived(Math.ceil((list.rows.total ?? 0) / perRow));
  /** The virtualizer needs only the length. Filling in 100,000 numbers each time the library grows would cost a frame. */
  const slots = $derived(new Array<undefined>(rowCount));

  export function rowsInView(): number {
    return Math.floor(viewPx / rowHeightPx);
  }

  export function reveal(index: number): void {
    if (!virtualizer || !scroller) return;
    const at = Math.floor(index / perRow);
    const startPx = virtualizer.getItemOffset(at) - scroller.scrollTop;
    if (startPx < headPx) virtualizer.scrollToIndex(at, { offset: -headPx });
    else if (startPx + rowHeightPx > viewPx - FOOT_PX) virtualizer.scrollToIndex(at, { align: 'end', offset: FOOT_PX });
  }

  /** Tells the list which rows are in view, and gives the first. */
  function showRows(): number {
    if (!virtualizer || rowCount === 0) return 0;
    const first = virtualizer.findItemIndex(list.scrollOffsetPx);
    list.rows.show(first * perRow, (first + rowsInView() + 2) * perRow);
    return first;
  }

  function markPlace(row: number): void {
    place = { id: list.rows.at(row * perRow)?.id, row };
  }

  function onscroll(offsetPx: number): void {
    isScrolling = true;
    library.noteScrolling();
    list.scrollOffsetPx = offsetPx;
    markPlace(showRows());
  }

  function keepPlace(): void {
    const first = showRows();
    const index = place.id === undefined ? null : list.rows.indexOf(place.id);
    // The list stays put at the top, where new items should be seen, and while the user scrolls, which a jump would end.
    if (index === null || first === 0 || isScrolling) return markPlace(first);
    const row = Math.floor(index / perRow);
    if (row !== place.row) virtualizer?.scrollBy((row - place.row) * rowHeightPx);
    place.row = row;
  }

  // A list opens where it was left, and a new search or order opens at the top.
  $effect(() => {
    void list.key;
    const offsetPx = list.scrollOffsetPx;
    if (virtualizer) void tick().then(() => virtualizer?.scrollTo(offsetPx));
  });

  // Reading any row makes this run whenever the loaded rows change.
  $effect(() => {
    void [rowCount, viewPx, perRow, virtualizer, list.rows.at(0)];
    untrack(keepPlace);
  });
</script>

<div class="scroller" bind:this={scroller} bind:clientHeight={viewPx} style:padding-bottom="{FOOT_PX}px">
  <div bind:offsetHeight={topPx}>{@render top?.()}</div>
  <div {...grid} class="list" hidden={rowCount === 0} aria-rowcount={rowCount + (head ? 1 : 0)}>
    <div class="head" bind:offsetHeight={headPx}>{@render head?.()}</div>
    {#if scroller}
      <Virtualizer
        bind:this={virtualizer}
        data={slots}
        itemSize={rowHeightPx}
        scrollRef={scroller}
        startMargin={topPx + headPx}
        bufferSize={300}
        {onscroll}
        onscrollend={() => (isScrolling = false)}
      >
        <!-- eslint-disable-next-line @typescript-eslint/no-unused-vars -- the list's items are only placeholders -->
        {#snippet children(_, index)}{@render row(index)}{/snippet}
      </Virtualizer>
    {/if}
  </div>
</div>

<style>
  .scroller {
    position: relative;
    flex: 1;
    overflow: hidden auto;
    scrollbar-gutter: stable;
    overflow-anchor: none;
    /* Without this, a screen of ordinary density paints the whole view again for each frame of a scroll. */
    will-change: scroll-position;
  }
  .list {
    outline: none;
    user-select: none;
  }
  .list:focus :global([data-cursor='true']) {
    outline: 2px solid var(--accent);
    outline-offset: -2px;
  }
  .head {
    position: sticky;
    top: 0;
    z-index: 2;
    background: var(--page);
  }
</style>
