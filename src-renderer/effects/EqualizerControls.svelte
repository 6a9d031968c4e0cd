<script lang="ts">
  import { type EqualizerSettings, isFlat, THREE_BAND_PRESETS } from '../../src-shared/effects-equalizer.ts';
  import Button from '../primitives/Button.svelte';
  import { choicesOf } from '../primitives/choice.ts';
  import Segmented from '../primitives/Segmented.svelte';
  import BandSliders from './BandSliders.svelte';
  import { inLayout, presetOf } from './equalizer.ts';
  import { SHAPE_HINTS, SHAPE_NAMES } from './words.ts';

  interface Props {
    equalizer: EqualizerSettings;
    onchange: (equalizer: EqualizerSettings) => void;
  }

  const { equalizer, onchange }: Props = $props();
  const { layout, shape } = $derived(equalizer);
  const setGains = (gainsDb: number[]): void => onchange({ ...equalizer, gainsDb });
</script>

<div class="stack">
  <BandSliders {equalizer} oninput={setGains} />
  {#if layout === 'three-band'}
    <div class="row" role="group" aria-label="Presets">
      {#each Object.values(THREE_BAND_PRESETS) as { name, gainsDb } (name)}
        <Button size="small" aria-pressed={presetOf(equalizer) === name} onclick={() => setGains(gainsDb)}>
          {name}
        </Button>
      {/each}
    </div>
  {:else}
    <div class="row">
      <Segmented
        label="Shape"
        value={shape}
        options={choicesOf(SHAPE_NAMES)}
        onchange={(shape) => onchange({ ...equalizer, shape })}
      />
      <p class="soft small">{SHAPE_HINTS[shape]}</p>
      <Button size="small" disabled={isFlat(equalizer)} onclick={() => setGains(inLayout(null, layout).gainsDb)}>
        Reset sliders
      </Button>
    </div>
  {/if}
</div>

<style>
  .stack {
    gap: 10px;
    padding-bottom: 16px;
    border-bottom: 1px solid var(--line);
  }
  .row {
    flex-wrap: wrap;
  }
  p {
    flex: 1;
  }
</style>
