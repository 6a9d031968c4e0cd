<!-- @component Lists what levelling does not cover, each with a button that shows it. -->
<script lang="ts">
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import Button from '../../primitives/Button.svelte';
  import { getApp } from '../../state/context.ts';
  import type { Caveat } from './verdict.ts';

  const { caveats }: { caveats: Caveat[] } = $props();
  const app = getApp();

  function show({ shownUnder }: Caveat): void {
    if (shownUnder === 'folders') app.navigation.go({ page: 'folders' });
    else app.showFiltered(shownUnder === 'incomplete' ? 'albums' : 'tracks', shownUnder);
  }
</script>

{#if caveats.length > 0}
  <ul aria-label="Not levelled">
    {#each caveats as caveat (caveat.shownUnder)}
      <li class="row">
        <TriangleAlert size={17} />
        <p>{caveat.text}</p>
        <Button size="small" onclick={() => show(caveat)}>Show</Button>
      </li>
    {/each}
  </ul>
{/if}

<style>
  ul {
    display: grid;
    gap: 6px;
    padding: 11px 16px;
    border-radius: var(--radius);
    background: var(--warning-soft);
  }
  li {
    gap: 11px;
  }
  li > :global(svg) {
    color: var(--warning);
  }
  p {
    flex: 1;
  }
</style>
