<!-- @component A page that scrolls as a whole, under its title. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    lead?: string;
    widthPx?: number;
    actions?: Snippet;
    children: Snippet;
  }

  const { title, lead, widthPx = 860, actions, children }: Props = $props();
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex (what scrolls must be reachable by keyboard) -->
<div class="page" tabindex="0">
  <div class="column" style:max-width="{widthPx}px">
    <header>
      <div class="words">
        <h1>{title}</h1>
        {#if lead}<p class="soft">{lead}</p>{/if}
      </div>
      {#if actions}<div class="row">{@render actions()}</div>{/if}
    </header>
    {@render children()}
  </div>
</div>

<style>
  .page {
    position: relative;
    flex: 1;
    padding: 26px var(--gutter) 88px;
    overflow: auto;
    outline-offset: -2px;
    scrollbar-gutter: stable;
  }
  .column {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 28px;
    margin: 0 auto;
  }
  header {
    display: flex;
    flex-wrap: wrap;
    align-items: flex-start;
    gap: 12px 24px;
  }
  .words {
    display: grid;
    flex: 1 1 280px;
    gap: 4px;
    overflow-wrap: anywhere;
  }
</style>
