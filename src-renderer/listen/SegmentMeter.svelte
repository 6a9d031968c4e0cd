<!-- @component A level as 20 segments of 3 dB, with one more segment lit for its peak. -->
<script lang="ts">
  import { litSegments, METER_FLOOR_DB, SEGMENT_COUNT, segmentColour } from '../../src-shared/meter-scale.ts';
  import { gainText } from '../text/numbers.ts';

  const { label, levelDb, peakDb }: { label: string; levelDb: number; peakDb: number } = $props();
  const lit = $derived(litSegments(levelDb));
  const peak = $derived(litSegments(peakDb) - 1);
</script>

<div
  role="meter"
  aria-label={label}
  aria-valuemin={METER_FLOOR_DB}
  aria-valuemax={0}
  aria-valuenow={Math.min(0, Math.round(levelDb))}
  aria-valuetext={gainText(levelDb, 0)}
>
  {#each { length: SEGMENT_COUNT }, segment (segment)}
    <span class={[segmentColour(segment), { lit: segment < lit || segment === peak }]}></span>
  {/each}
</div>

<style>
  div {
    display: flex;
    gap: var(--segment-gap, 1px);
    height: var(--segment-height, 5px);
  }
  span {
    flex: 1;
    border-radius: 1px;
    opacity: 0.16;
    forced-color-adjust: none;
  }
  .lit {
    opacity: 1;
  }
  .green {
    background: var(--chart-after);
  }
  .yellow {
    background: light-dark(#d9a514, #e6c255);
  }
  .red {
    background: light-dark(#cf4437, #f0786a);
  }
</style>
