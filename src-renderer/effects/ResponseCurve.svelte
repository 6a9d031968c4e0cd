<!-- @component The equalizer's response. It fills its parent, across the bands and over the sliders' whole range. -->
<script lang="ts">
  import { BAND_GAIN, equalizerBands, type EqualizerSettings } from '../../src-shared/effects-equalizer.ts';
  import { responseOf } from './equalizer.ts';

  const { equalizer, linesDb }: { equalizer: EqualizerSettings; linesDb: number[] } = $props();

  const POINTS_PER_BAND = 24;
  const FEWEST_POINTS = 240;

  const bands = $derived(equalizerBands(equalizer.layout));
  const width = $derived(Math.max(FEWEST_POINTS, bands.length * POINTS_PER_BAND));
  const points = $derived.by(() => {
    const response = responseOf(equalizer);
    const [lowHz, highHz] = [bands[0]!.lowHz, bands.at(-1)!.highHz];
    const pointAt = (x: number): string => `${x},${(-response(lowHz * (highHz / lowHz) ** (x / width))).toFixed(2)}`;
    return Array.from({ length: width + 1 }, (_, x) => pointAt(x)).join(' ');
  });
</script>

<svg
  role="img"
  aria-label="The equalizer's response curve"
  viewBox="0 {-BAND_GAIN.max} {width} {BAND_GAIN.max - BAND_GAIN.min}"
  preserveAspectRatio="none"
>
  {#each linesDb as db (db)}<line x2={width} y1={-db} y2={-db} />{/each}
  <polygon points="0,0 {points} {width},0" />
  <polyline {points} />
</svg>

<style>
  svg {
    display: block;
    width: 100%;
    height: 100%;
    overflow: visible;
  }
  line,
  polyline {
    fill: none;
    stroke: var(--line);
    vector-effect: non-scaling-stroke;
  }
  polyline {
    stroke: var(--accent);
    stroke-width: 2;
  }
  polygon {
    fill: var(--accent);
    opacity: 0.14;
  }
</style>
