<script lang="ts">
  import type { Filter } from '../../../src-shared/selection.ts';
  import { getApp } from '../../state/context.ts';
  import { countText } from '../../text/numbers.ts';
  import { FILTER_NAMES, type ShownFilter } from '../status.ts';

  const TILES: { filter: ShownFilter; meaning: string; tone?: string }[] = [
    { filter: 'upToDate', meaning: 'Their tags are right.', tone: 'good' },
    { filter: 'untagged', meaning: 'They have no gain tags.' },
    { filter: 'needsUpdate', meaning: 'Their tags are out of date.' },
    { filter: 'clips', meaning: 'Their peaks may crackle.', tone: 'warning' },
    { filter: 'conflicting', meaning: 'Their tags disagree.', tone: 'warning' },
    { filter: 'damaged', meaning: 'Audio is lost or unmeasured.', tone: 'danger' },
  ];

  const { counts }: { counts: Record<Filter, number> } = $props();
  const app = getApp();
</script>

<div class="tiles" role="group" aria-label="Tracks by state">
  {#each TILES as { filter, meaning, tone } (filter)}
    <button onclick={() => app.showFiltered('tracks', filter)}>
      <span>
        <span class={['count', counts[filter] > 0 ? tone && `tone-${tone}` : 'soft']}>{countText(counts[filter])}</span>
        {#if counts.measuring > 0 && filter !== 'untagged'}<span class="soft small">so far</span>{/if}
      </span>
      <strong>{FILTER_NAMES[filter]}</strong>
      <span class="soft small">{meaning}</span>
    </button>
  {/each}
</div>

<style>
  .tiles {
    display: grid;
    grid-template-columns: repeat(3, minmax(0, 1fr));
    margin: -8px -14px;
  }
  @media (width >= 1200px) {
    .tiles {
      grid-template-columns: repeat(6, minmax(0, 1fr));
    }
  }
  button {
    display: grid;
    align-content: start;
    padding: 12px 14px;
    border-radius: 12px;
  }
  button:hover {
    background: var(--hover);
  }
  .count {
    font: 500 30px / 1.25 var(--font-display);
  }
</style>
