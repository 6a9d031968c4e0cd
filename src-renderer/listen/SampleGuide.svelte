<!-- @component Says what is being heard at each step of a shuffle sample. -->
<script lang="ts">
  import { getApp } from '../state/context.ts';
  import SampleButton from './SampleButton.svelte';
  import { sampleWords } from './words.ts';

  const { player, library } = getApp();
  const words = $derived(sampleWords(player, library.settings.target));
</script>

<div class={['guide', { before: player.mode === 'original' }]}>
  <p role="status"><strong>{words.stage}</strong> {words.text}</p>
  {#if player.isFinished}
    <SampleButton size="small" text="Another sample" />
  {:else}
    <div class="steps" aria-hidden="true">
      {#each player.clips as clip, index (clip)}
        <span class={[clip.passage?.mode, { reached: index <= (player.cue?.index ?? 0) }]}></span>
      {/each}
    </div>
  {/if}
</div>

<style>
  .guide {
    display: flex;
    align-items: center;
    justify-content: space-between;
    gap: 20px;
    min-height: 42px;
    padding: 4px 20px;
    background: var(--accent-soft);
  }
  strong {
    margin-right: 8px;
    color: var(--accent);
    font: 600 17px var(--font-display);
  }
  .before {
    background: var(--warning-soft);
  }
  .before strong {
    color: var(--warning);
  }
  .steps {
    display: flex;
    gap: 4px;
  }
  span {
    width: 14px;
    height: 4px;
    border-radius: 2px;
    background: var(--chart-after);
    opacity: 0.25;
  }
  .original {
    background: var(--chart-before);
  }
  .reached {
    opacity: 1;
  }
</style>
