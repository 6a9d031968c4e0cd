<!-- @component An album's cover, as wide as its parent. An album without one gets a sleeve drawn from its title. -->
<script lang="ts">
  import { getApp } from '../state/context.ts';
  import type { CoverSource } from './covers.svelte.ts';

  const { albumId, title }: { albumId: number; title: string } = $props();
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
    <span class="sleeve" style:--hue={seed % 360} data-initial={initial}></span>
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
    container-type: inline-size;
    background: oklch(0.55 0.07 var(--hue));
  }
  .sleeve::before {
    position: absolute;
    top: 28cqw;
    left: 28cqw;
    box-sizing: border-box;
    width: 92cqw;
    height: 92cqw;
    border: 31cqw solid oklch(0.29 0.035 var(--hue));
    border-radius: 50%;
    background: oklch(0.86 0.07 calc(var(--hue) + 50));
    content: '';
  }
  .sleeve::after {
    position: absolute;
    top: 7cqw;
    left: 9cqw;
    color: rgb(255 255 255 / 0.92);
    font: 500 24cqw / 1.1 var(--font-display);
    content: attr(data-initial);
  }
</style>
