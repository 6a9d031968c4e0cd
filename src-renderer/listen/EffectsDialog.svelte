<!-- @component The effects, with what it takes to hear them. It also opens while nothing plays. -->
<script lang="ts">
  import Pause from '@lucide/svelte/icons/pause';
  import Play from '@lucide/svelte/icons/play';
  import { untrack } from 'svelte';
  import EffectsPanel from '../effects/EffectsPanel.svelte';
  import Button from '../primitives/Button.svelte';
  import Dialog from '../primitives/Dialog.svelte';
  import Switch from '../primitives/Switch.svelte';
  import { getApp } from '../state/context.ts';
  import type { DialogProps } from '../state/dialogs.svelte.ts';
  import ModeSwitch from './ModeSwitch.svelte';

  const { onclose }: DialogProps = $props();
  const app = getApp();
  const { player, effects } = app;
  const hasTrack = $derived(player.cue !== null && !player.cue.passage);

  // Whoever moves a slider wants to hear what it does.
  const atFirst = effects.settings;
  $effect(() => {
    if (effects.settings !== atFirst) untrack(() => player.hearEffects(true));
  });

  function listen(): void {
    player.hearEffects(true);
    void app.toasts.attempt(player.playSelection(app.scope.selection));
  }
</script>

<Dialog
  title="Effects"
  description="Hear what an exported copy will sound like. Your files are not changed."
  widthPx={720}
  {onclose}
>
  <EffectsPanel />
  {#snippet footer()}
    <div class="row hearing">
      {#if hasTrack}
        <Button
          icon={player.isPlaying ? Pause : Play}
          label={player.isPlaying ? 'Pause' : 'Play'}
          onclick={() => player.toggle()}
        />
        <ModeSwitch />
        <label class="row">
          <Switch
            label="Hear the effects"
            checked={player.hearsEffects}
            onchange={(isOn) => player.hearEffects(isOn)}
          />
          Hear the effects
        </label>
      {:else}
        <Button icon={Play} onclick={listen}>Listen</Button>
      {/if}
    </div>
    <Button variant="primary" onclick={() => onclose()}>Done</Button>
  {/snippet}
</Dialog>

<style>
  .hearing {
    flex: 1;
    gap: 14px;
  }
</style>
