<!-- @component Axes around an SVG drawing, with a readout under the pointer. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { clamp } from '../../src-shared/decibels.ts';
  import { PLOT_UNITS, type Tick } from './plotting.ts';

  interface Props {
    /** What the drawing shows, for those who cannot see it. */
    label: string;
    height: string;
    xTicks?: Tick[];
    yTicks?: Tick[];
    /** The place of a line that follows the music. */
    playhead?: number;
    readout(at: number): string;
    onpick?(at: number): void;
    children: Snippet;
  }

  const { label, height, xTicks = [], yTicks = [], playhead, readout, onpick, children }: Props = $props();
  let pointed = $state<number | null>(null);

  function placeOf({ clientX, currentTarget }: MouseEvent & { currentTarget: Element }): number {
    const { left, width } = currentTarget.getBoundingClientRect();
    return clamp((clientX - left) / width, 0, 1);
  }
</script>

<div class={['plot small soft figures', { ticked: xTicks.length > 0 }]} role="img" aria-label={label}>
  <!-- The player's own slider does for the keyboard what a click does here. -->
  <div
    role="presentation"
    class={['field', { pickable: onpick }]}
    style:height
    onpointermove={(event) => (pointed = placeOf(event))}
    onpointerleave={() => (pointed = null)}
    onclick={(event) => onpick?.(placeOf(event))}
  >
    {#each yTicks as { at, text } (at)}
      <div class="rule" style:bottom="{at * 100}%"><span>{text}</span></div>
    {/each}
    <svg viewBox="0 0 {PLOT_UNITS} {PLOT_UNITS}" preserveAspectRatio="none">{@render children()}</svg>
    {#each xTicks as { at, text } (at)}
      <span class="tick" style:left="{at * 100}%">{text}</span>
    {/each}
    {#if playhead !== undefined}<div class="cursor playhead" style:left="{playhead * 100}%"></div>{/if}
    {#if pointed !== null}
      <div class="cursor" style:left="{pointed * 100}%">
        <span style:translate="{-pointed * 100}% -100%">{readout(pointed)}</span>
      </div>
    {/if}
  </div>
</div>

<style>
  .plot {
    padding: 0 6px 0 34px;
  }
  .ticked {
    padding-bottom: 24px;
  }
  .field {
    position: relative;
  }
  .pickable {
    cursor: pointer;
  }
  .field * {
    position: absolute;
    pointer-events: none;
  }
  svg {
    width: 100%;
    height: 100%;
    overflow: visible;
  }
  svg :global(*) {
    stroke-linejoin: round;
    vector-effect: non-scaling-stroke;
  }
  .rule {
    width: 100%;
    border-top: 1px solid var(--line);
  }
  .rule span {
    right: calc(100% + 8px);
    translate: 0 -50%;
  }
  .tick {
    top: calc(100% + 6px);
    translate: -50%;
  }
  .cursor {
    height: 100%;
    border-left: 1px solid var(--text-soft);
  }
  .playhead {
    border-left: 2px solid var(--text);
  }
  .cursor span {
    z-index: 1;
    padding: 3px 9px;
    border-radius: var(--radius-small);
    background: var(--text);
    color: var(--page);
  }
</style>
