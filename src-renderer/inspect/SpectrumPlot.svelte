<script lang="ts">
  import type { BandLevels } from '../../src-shared/inspection.ts';
  import { countText, gainText } from '../text/numbers.ts';
  import Plot from './Plot.svelte';
  import { areaPath, levelScale, linePath, type Point } from './plotting.ts';

  const { bands }: { bands: BandLevels[] } = $props();

  const LOWEST_HZ = 20;
  const TICKS_HZ = [20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000, 100_000];
  const DEPTH_DB = 75;

  const shown = $derived(bands.filter(({ hz, peakDb }) => hz >= LOWEST_HZ && peakDb !== null));
  const highestHz = $derived(Math.max(20_000, bands.at(-1)?.hz ?? 0));
  const scale = $derived.by(() => {
    const highestDb = shown.reduce((highest, { peakDb }) => Math.max(highest, peakDb!), -DEPTH_DB / 2);
    return levelScale(highestDb - DEPTH_DB, highestDb, 20);
  });
  const placeOf = (hz: number): number => Math.log(hz / LOWEST_HZ) / Math.log(highestHz / LOWEST_HZ);
  const curve = (level: 'averageDb' | 'peakDb'): Point[] =>
    shown.map((band) => ({ x: placeOf(band.hz), y: scale.placeOf(band[level]!) }));
  const average = $derived(curve('averageDb'));
  const floor = $derived(average.map(({ x }) => ({ x, y: 0 })));
  const xTicks = $derived(
    TICKS_HZ.filter((hz) => hz <= highestHz).map((hz) => ({
      at: placeOf(hz),
      text: hz < 1000 ? `${hz} Hz` : `${hz / 1000} kHz`,
    })),
  );

  function readout(at: number): string {
    if (shown.length === 0) return 'Silence';
    const distance = ({ hz }: BandLevels): number => Math.abs(placeOf(hz) - at);
    const { hz, averageDb, peakDb } = shown.reduce((best, band) => (distance(band) < distance(best) ? band : best));
    return `${countText(Math.round(hz * 10) / 10)} Hz · average ${gainText(averageDb)} · peak ${gainText(peakDb)}`;
  }
</script>

<Plot
  label="Average and peak level by frequency"
  height="clamp(160px, 22vh, 240px)"
  {xTicks}
  yTicks={scale.ticks}
  {readout}
>
  <path class="fill" d={areaPath(average, floor)} />
  <path class="average" d={linePath(average)} />
  <path class="peak" d={linePath(curve('peakDb'))} />
</Plot>

<style>
  path {
    fill: none;
    stroke-width: 1.75;
  }
  .fill {
    fill: var(--chart-before);
    opacity: 0.25;
  }
  .average {
    stroke: var(--chart-before);
  }
  .peak {
    stroke: var(--text-soft);
    stroke-width: 1;
  }
</style>
