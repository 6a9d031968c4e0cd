<script lang="ts">
  import { getApp } from '../state/context.ts';
  import { PRESETS } from './words.ts';

  const app = getApp();
  const { algorithm, target } = $derived(app.library.settings);
</script>

<div role="group" aria-label="Presets">
  {#each PRESETS as { name, figure, meaning, settings } (name)}
    <button
      class="card"
      aria-pressed={settings.algorithm === algorithm && settings.target === target}
      onclick={() => app.changeSettings(settings)}
    >
      <strong>{name}</strong>
      <span class="figure">{figure}</span>
      <span class="soft small">{meaning}</span>
    </button>
  {/each}
</div>

<style>
  div {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(140px, 1fr));
    gap: 12px;
  }
  button {
    display: grid;
    align-content: start;
    gap: 2px;
    padding: 15px 17px;
  }
  button:hover {
    border-color: var(--line-strong);
  }
  button[aria-pressed='true'] {
    border-color: var(--accent);
    background: var(--accent-soft);
    box-shadow: inset 0 0 0 1px var(--accent);
  }
  .figure {
    font: 500 24px / 1.3 var(--font-display);
  }
</style>
