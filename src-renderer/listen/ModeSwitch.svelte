<script lang="ts">
  import { choicesOf } from '../primitives/choice.ts';
  import Segmented from '../primitives/Segmented.svelte';
  import { getApp } from '../state/context.ts';
  import { MODE_NAMES } from './sound.ts';

  const { player } = getApp();
</script>

<Segmented
  label="What you hear"
  options={choicesOf(MODE_NAMES)}
  bind:value={() => player.mode, (mode) => player.setMode(mode)}
/>
