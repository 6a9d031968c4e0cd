<!-- @component The waveform as recorded, with marks above it where it is clipped and below it where it would clip. -->
<script lang="ts">
  import { clamp } from '../../src-shared/decibels.ts';
  import type { Inspection, Span } from '../../src-shared/inspection.ts';
  import { clockText, peakText } from '../text/numbers.ts';
  import Plot from './Plot.svelte';
  import { areaPath, columnAt, PLOT_UNITS, type Point } from './plotting.ts';

  interface Props {
    inspection: Inspection;
    clipped: Span[];
    wouldClip: Span[];
    playhead: number | undefined;
    onpick(at: number): void;
  }

  const { inspection, clipped, wouldClip, ...rest }: Props = $props();
  const { waveform, duration } = $derived(inspection);

  /** Full scale lies this far from the middle, which leaves room for the marks. */
  const REACH = 0.42;
  const MARK_UNITS = 45;
  /** This is about a pixel and a half on screen. */
  const THINNEST_MARK_UNITS = 2;

  function outline(values: number[], sign = 1): Point[] {
    return values.map((value, column) => ({
      x: ((column + 0.5) * waveform.columnSeconds) / duration,
      y: 0.5 + REACH * clamp(sign * value, -1, 1),
    }));
  }

  function readout(at: number): string {
    const column = columnAt(at * duration, waveform.columnSeconds, waveform.rms.length);
    return `${clockText(at * duration)} · peak ${peakText(Math.max(waveform.highest[column]!, -waveform.lowest[column]!))}`;
  }
</script>

{#snippet marks(spans: Span[], kind: string, y: number)}
  {#each spans as { fromSeconds, toSeconds } (fromSeconds)}
    {@const width = Math.max(THINNEST_MARK_UNITS, (PLOT_UNITS * (toSeconds - fromSeconds)) / duration)}
    <rect class={kind} x={(PLOT_UNITS * fromSeconds) / duration} {y} {width} height={MARK_UNITS} />
  {/each}
{/snippet}

<Plot
  label="Waveform"
  height="clamp(110px, 16vh, 170px)"
  yTicks={[0.5 - REACH, 0.5 + REACH].map((at) => ({ at, text: 'max' }))}
  {readout}
  {...rest}
>
  <path class="peaks" d={areaPath(outline(waveform.highest), outline(waveform.lowest))} />
  <path class="body" d={areaPath(outline(waveform.rms), outline(waveform.rms, -1))} />
  {@render marks(clipped, 'clipped', 0)}
  {@render marks(wouldClip, 'would-clip', PLOT_UNITS - MARK_UNITS)}
</Plot>

<style>
  path {
    fill: var(--chart-before);
  }
  .peaks {
    opacity: 0.45;
  }
  .clipped {
    fill: var(--danger);
  }
  .would-clip {
    fill: var(--would-clip);
  }
</style>
