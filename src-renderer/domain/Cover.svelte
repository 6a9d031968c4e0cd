<!-- @component An album's cover, as wide as its parent. An album without one gets a sleeve drawn from its title. -->
<script lang="ts">
  import { getApp } from '../state/context.ts';
  import type { CoverSource } from '../state/covers.svelte.ts';

  const { albumId, title }: { albumId: number; title: string } = $props();
  const { covers } = getApp();

  // A prop is read anew whenever the album's figures change, but a derived value stays still.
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
  /* A record, half out of its sleeve. */
  .sleeve {
    --centre: at 74% 74%;
    --paper: oklch(0.6 0.07 var(--hue));
    container-type: inline-size;
    background:
      radial-gradient(
        circle var(--centre),
        var(--paper) 1.6%,
        oklch(0.86 0.07 calc(var(--hue) + 50)) 2% 14%,
        transparent 14.4%
      ),
      radial-gradient(circle var(--centre), oklch(0.26 0.03 var(--hue) / 0.86) 44%, transparent 44.4%),
      repeating-radial-gradient(
        circle var(--centre),
        transparent 0 3%,
        rgb(255 255 255 / 0.09) 3.3% 3.7%,
        transparent 4%
      ),
      linear-gradient(150deg, var(--paper), oklch(0.45 0.07 calc(var(--hue) + 30)));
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
