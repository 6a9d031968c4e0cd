<!-- @component A picture of a loudness: a bar from the target's line, to the right if louder and the left if quieter. -->
<script lang="ts">
  import { clamp } from '../../../src-shared/decibels.ts';

  const FULL_LU = 14;

  const { lufs, targetLufs }: { lufs: number | null; targetLufs: number } = $props();
  const reachPercent = $derived(clamp(((lufs ?? targetLufs) - targetLufs) / FULL_LU, -1, 1) * 50);
</script>

<div aria-hidden="true">
  <span style:left="{50 + Math.min(0, reachPercent)}%" style:width="{Math.abs(reachPercent)}%"></span>
</div>

<style>
  div {
    position: relative;
    height: 4px;
    margin-right: 16px;
    border-radius: 2px;
    background: var(--line);
  }
  span,
  div::after {
    position: absolute;
    height: 100%;
    border-radius: 2px;
    background: var(--chart-before);
  }
  div::after {
    top: -4px;
    left: calc(50% - 1px);
    width: 2px;
    height: 12px;
    background: var(--chart-after);
    content: '';
  }
</style>
