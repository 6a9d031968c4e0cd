<script lang="ts">
  import Volume from '@lucide/svelte/icons/volume-2';
  import VolumeOff from '@lucide/svelte/icons/volume-x';
  import Button from '../primitives/Button.svelte';
  import Slider from '../primitives/Slider.svelte';
  import { getApp } from '../state/context.ts';

  const { volume } = getApp().player;
</script>

<div class="row">
  <Button
    variant="quiet"
    size="small"
    icon={volume.percent > 0 ? Volume : VolumeOff}
    label={volume.percent > 0 ? 'Mute' : 'Unmute'}
    onclick={() => volume.toggleMute()}
  />
  <Slider
    label="Volume"
    min={0}
    max={100}
    step={2}
    value={volume.percent}
    valueText="{volume.percent}%"
    oninput={(percent) => volume.set(percent)}
  />
</div>

<style>
  div {
    gap: 0;
    justify-self: end;
    width: 100%;
    max-width: 112px;
  }
</style>
