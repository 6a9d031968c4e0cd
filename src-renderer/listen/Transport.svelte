<script lang="ts">
  import Pause from '@lucide/svelte/icons/pause';
  import Play from '@lucide/svelte/icons/play';
  import SkipBack from '@lucide/svelte/icons/skip-back';
  import SkipForward from '@lucide/svelte/icons/skip-forward';
  import Button from '../primitives/Button.svelte';
  import Slider from '../primitives/Slider.svelte';
  import { getApp } from '../state/context.ts';
  import { clockText } from '../text/numbers.ts';
  import VolumeControl from './VolumeControl.svelte';

  const { player } = getApp();
  /** Where the thumb is held. */
  let held = $state<number | null>(null);
  const length = $derived(player.toSeconds - player.fromSeconds);
  const played = $derived(held ?? player.seconds - player.fromSeconds);

  function release(seconds: number): void {
    held = null;
    player.seek(player.fromSeconds + seconds);
  }
</script>

<!-- A thumb that is let go where it was picked up reports no change. -->
<svelte:window onpointerup={() => setTimeout(() => (held = null))} />

<div class="transport">
  <div class="top">
    <div class="row buttons">
      <Button variant="quiet" icon={SkipBack} label="Previous track" onclick={() => player.previous()} />
      <Button
        variant="primary"
        icon={player.isPlaying ? Pause : Play}
        label={player.isPlaying ? 'Pause' : 'Play'}
        onclick={() => player.toggle()}
      />
      <Button
        variant="quiet"
        icon={SkipForward}
        label="Next track"
        disabled={!player.hasNext}
        onclick={() => player.next()}
      />
    </div>
    <VolumeControl />
  </div>
  <div class="row small soft figures" data-seek>
    <span>{clockText(Math.floor(played))}</span>
    <Slider
      label="Place in the track"
      min={0}
      max={length}
      step={0.1}
      value={played}
      valueText="{clockText(Math.floor(played))} of {clockText(length)}"
      oninput={(seconds) => (held = seconds)}
      onchange={release}
    />
    <span>{clockText(length)}</span>
  </div>
</div>

<style>
  .top {
    display: grid;
    grid-template-columns: 1fr max-content minmax(92px, 1fr);
  }
  .buttons {
    grid-column: 2;
  }
  .buttons :global(svg) {
    fill: currentColor;
  }
</style>
