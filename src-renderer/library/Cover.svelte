<!-- @component An album's cover, as wide as its parent. An album without one gets a sleeve drawn from its title. -->
<script lang="ts">
  import { getApp } from '../state/context.ts';
  import type { CoverSource } from './covers.svelte.ts';

  interface Props {
    albumId: number;
    title: string;
    /** A row gives the width that it knows, which spares the browser a container query for each sleeve. */
    widthPx?: number;
  }

  const { albumId, title, widthPx }: Props = $props();
  const { covers } = getApp();

  // The prop counts as changed whenever the album's figures change. A derived copy changes only with its value.
  const id = $derived(albumId);
  let source: CoverSource | undefined = $derived(covers.cached(id));
  $effect(() => covers.request(id, (fetched) => (source = fetched)));

  const seed = $derived([...title].reduce((hash, letter) => (hash * 131 + (letter.codePointAt(0) ?? 0)) % 99991, 7));
  const initial = $derived(title.match(/[\p{L}\p{N}]/u)?.[0] ?? '');
</script>

<span class="cover" aria-hidden="true">
  {#if source}
    <img src={source} alt="" draggable="false" onerror={() => (source = null)} />
  {:else if source === null}
    <span
      class="sleeve"
      class:fluid={!widthPx}
      style:--side={widthPx ? `${widthPx}px` : '100cqw'}
      style:--hue={seed % 360}
      data-initial={initial}
    ></span>
  {/if}
</span>

<style>
  .cover {
    position: relative;
    display: block;
    aspect-ratio: 1;
    overflow: hidden;
    border-radius: clamp(3px, 3.5%, 8px);
    background: var(--sunken);
  }
  img,
  .sleeve {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    object-fit: cover;
  }
  /* A record, half out of its sleeve. Flat shapes, since gradients are slow to paint without a graphics card. */
  .sleeve {
    background: oklch(0.55 0.07 var(--hue));
  }
  .fluid {
    container-type: inline-size;
  }
  .sleeve::before {
    position: absolute;
    top: calc(var(--side) * 0.28);
    left: calc(var(--side) * 0.28);
    box-sizing: border-box;
    width: calc(var(--side) * 0.92);
    height: calc(var(--side) * 0.92);
    border: calc(var(--side) * 0.31) solid oklch(0.29 0.035 var(--hue));
    border-radius: 50%;
    background: oklch(0.86 0.07 calc(var(--hue) + 50));
    content: '';
  }
  .sleeve::after {
    position: absolute;
    top: calc(var(--side) * 0.07);
    left: calc(var(--side) * 0.09);
    color: rgb(255 255 255 / 0.92);
    font: 500 calc(var(--side) * 0.24) / 1.1 var(--font-display);
    content: attr(data-initial);
  }
</style>
