<!-- @component Stands where there is nothing to show yet, and says what to do next. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Icon } from './icon.ts';

  const {
    icon: Glyph,
    title,
    text,
    children,
  }: { icon: Icon; title: string; text: string; children?: Snippet } = $props();
</script>

<div class="empty" role="status">
  <span class="glyph"><Glyph size={26} strokeWidth={1.5} /></span>
  <h2>{title}</h2>
  <p class="soft">{text}</p>
  {#if children}<div class="row">{@render children()}</div>{/if}
</div>

<style>
  .empty {
    display: grid;
    justify-items: center;
    gap: 8px;
    max-width: 460px;
    margin: auto;
    padding: 9vh 24px;
    text-align: center;
    overflow-wrap: anywhere;
    /* A state that passes in a moment is never seen. */
    animation: appear 200ms 150ms backwards;
  }
  .glyph {
    display: grid;
    place-items: center;
    width: 64px;
    height: 64px;
    margin-bottom: 8px;
    border-radius: 50%;
    background: var(--sunken);
    color: var(--text-soft);
  }
  .row {
    margin-top: 10px;
  }
</style>
