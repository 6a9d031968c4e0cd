<!-- @component The first cell of a row: artwork or a number, a title, and a line under it. -->
<script lang="ts" module>
  /** The width of the artwork or number. */
  export const LEAD_PX = 40;
</script>

<script lang="ts">
  import type { Snippet } from 'svelte';
  import { on } from 'svelte/events';
  import type { Scope } from '../actions/action.ts';
  import type { Warning } from '../library/status.ts';
  import ArtworkButton from '../actions/ArtworkButton.svelte';
  import WarningNote from '../library/WarningNote.svelte';

  interface Props {
    scope: Scope;
    title: string;
    byline: string | null;
    warning: Warning | null;
    /** Drawn in the accent colour, as the track that is playing is. */
    isCurrent?: boolean;
    children: Snippet;
  }

  const { scope, title, byline, warning, isCurrent = false, children }: Props = $props();
  /** The button is made only for the row under the pointer, which keeps scrolling cheap. */
  let isPointedAt = $state(false);

  function followPointer(cell: Element): () => void {
    const row = cell.closest('[role=row]') ?? cell;
    const stops = ['pointerenter', 'pointerleave'].map((type) =>
      on(row, type, () => (isPointedAt = type === 'pointerenter')),
    );
    return () => stops.forEach((stop) => stop());
  }
</script>

<div class="cell row" {@attach followPointer}>
  <div class="lead" style:width="{LEAD_PX}px">
    {@render children()}
    {#if isPointedAt}
      <span class="act"><ArtworkButton {scope} variant="primary" size="small" tabindex={-1} /></span>
    {/if}
  </div>
  <div class="words">
    <p class="title truncate" class:isCurrent {title}><bdi>{title}</bdi></p>
    <p class="under row soft small">
      {#if byline}<bdi class="byline truncate">{byline}</bdi>{/if}
      {#if warning}<WarningNote {warning} />{/if}
    </p>
  </div>
</div>

<style>
  .cell {
    gap: 12px;
  }
  .lead {
    position: relative;
    flex: none;
    text-align: center;
  }
  .act {
    position: absolute;
    inset: 0;
    display: grid;
    place-content: center;
  }
  .words {
    min-width: 0;
  }
  .title {
    font-weight: 550;
  }
  .isCurrent {
    color: var(--accent);
  }
  .byline {
    flex-shrink: 8;
  }
</style>
