<!-- @component Loudness over time, as recorded and at a gain, around the target. -->
<script lang="ts">
  import type { Inspection } from '../../src-shared/inspection.ts';
  import { clockText, loudnessText } from '../text/numbers.ts';
  import Plot from './Plot.svelte';
  import { columnAt, levelScale, linePath, timeTicks } from './plotting.ts';

  interface Props {
    inspection: Inspection;
    gainDb: number;
    target: number;
    playhead: number | undefined;
    onpick(at: number): void;
  }

  const { inspection, gainDb, target, ...rest }: Props = $props();
  const { timeline, duration } = $derived(inspection);

  /** A short track is drawn in moments of 400 ms, since few stretches of 3 s fit into it. */
  const SHORT_SECONDS = 20;
  /** The plot reaches this far below the loudest passage. */
  const DEPTH_LU = 18;

  const { levels, windowSeconds } = $derived(
    duration < SHORT_SECONDS
      ? { levels: timeline.momentary, windowSeconds: 0.4 }
      : { levels: timeline.shortTerm, windowSeconds: 3 },
  );
  const scale = $derived.by(() => {
    const measured = levels.filter((level) => level !== null);
    const loudest = measured.length > 0 ? Math.max(...measured) : target;
    const ends = [loudest, loudest + gainDb];
    const [low, high] = [Math.min(target - 1, Math.min(...ends) - DEPTH_LU), Math.max(target + 1, ...ends)];
    return levelScale(low, high, high - low > 40 ? 12 : 6);
  });

  /** A level is measured up to its column's end, and drawn at the middle of what it covers. */
  function curve(shiftDb: number): string {
    const xOf = (column: number): number => ((column + 1) * timeline.columnSeconds - windowSeconds / 2) / duration;
    const points = levels.map((level, column) => ({
      x: xOf(column),
      y: scale.placeOf((level ?? -Infinity) + shiftDb),
    }));
    return linePath(points.map((point) => (point.y < 0 ? null : point)));
  }

  function readout(at: number): string {
    const level = levels[columnAt(at * duration + windowSeconds / 2, timeline.columnSeconds, levels.length)] ?? NaN;
    return `${clockText(at * duration)} · ${loudnessText(level)} as recorded · ${loudnessText(level + gainDb)} levelled`;
  }
</script>

<Plot
  label="Loudness over time"
  height="clamp(130px, 20vh, 220px)"
  xTicks={timeTicks(duration)}
  yTicks={scale.ticks}
  {readout}
  {...rest}
>
  <path class="recorded" d={curve(0)} />
  <path class="levelled" d={curve(gainDb)} />
  <path class="target" d={linePath([0, 1].map((x) => ({ x, y: scale.placeOf(target) })))} />
</Plot>

<style>
  path {
    fill: none;
    stroke-width: 1.75;
  }
  .recorded {
    stroke: var(--chart-before);
  }
  .levelled {
    stroke: var(--chart-after);
  }
  .target {
    stroke: var(--text);
    stroke-dasharray: 5 4;
    stroke-width: 1;
  }
</style>
