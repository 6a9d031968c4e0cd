<!-- @component The first cell of a row: artwork or a number, a title, and a line under it. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Subject } from '../actions/action.ts';
  import type { Warning } from '../text/status.ts';
  import ArtworkButton from './ArtworkButton.svelte';
  import WarningNote from './WarningNote.svelte';

  interface Props {
    subject: Subject;
    title: string;
    byline: string | null;
    warning: Warning | null;
    /** Drawn in the accent colour, as the track that is playing is. */
    isCurrent?: boolean;
    children: Snippet;
  }

  const { subject, title, byline, warning, isCurrent = false, children }: Props = $props();
</script>

<div class="cell row">
  <div class="lead">
    {@render children()}
    <span class="act"><ArtworkButton {subject} variant="primary" size="small" tabindex={-1} /></span>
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
    width: 40px;
    text-align: center;
  }
  .act {
    position: absolute;
    inset: 0;
    display: none;
    place-content: center;
  }
  :global([role='row']:hover) .act {
    display: grid;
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
