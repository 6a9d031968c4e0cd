<!-- @component The spectrum and the level of the sound that is being heard. -->
<script lang="ts">
  import { clamp } from '../../src-shared/decibels.ts';
  import { METER_FLOOR_DB } from '../../src-shared/meter-scale.ts';
  import { getApp } from '../state/context.ts';
  import type { Reading } from './output.ts';
  import SegmentMeter from './SegmentMeter.svelte';

  const READINGS_PER_SECOND = 25;
  /** Music has its power spread over many bands, so each is well below the whole. */
  const [LOWEST_BAND_DB, HIGHEST_BAND_DB] = [-72, -12];

  const { player } = getApp();
  let reading = $state.raw<Reading>();

  $effect(() => {
    if (!player.isPlaying) return;
    const timer = setInterval(() => (reading = player.follow()), 1000 / READINGS_PER_SECOND);
    return () => clearInterval(timer);
  });

  const height = (levelDb: number): number =>
    player.isPlaying ? clamp((levelDb - LOWEST_BAND_DB) / (HIGHEST_BAND_DB - LOWEST_BAND_DB), 0, 1) : 0;
</script>

<div class="meters">
  <div class="spectrum" role="img" aria-label="Spectrum, from bass to treble" title="Spectrum, from bass to treble">
    {#each reading?.bands ?? [] as { hz, levelDb } (hz)}
      <span data-hz={hz} style:scale="1 {Math.max(0.04, height(levelDb))}"></span>
    {/each}
  </div>
  {#each ['Left level', 'Right level'] as label, side (label)}
    {@const channel = player.isPlaying ? reading?.channels[side] : undefined}
    <SegmentMeter {label} levelDb={channel?.levelDb ?? METER_FLOOR_DB} peakDb={channel?.peakDb ?? METER_FLOOR_DB} />
  {/each}
</div>

<style>
  .meters {
    display: grid;
    gap: 2px;
  }
  .spectrum {
    display: flex;
    gap: 1px;
    height: 34px;
    margin-bottom: 3px;
  }
  span {
    flex: 1;
    background: var(--text-soft);
    opacity: 0.55;
    transform-origin: bottom;
    transition: scale 70ms linear;
  }
</style>
