<!-- @component An entry of a card's list: an icon, a title with lines under it, and buttons. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Icon } from './icon.ts';

  interface Props {
    icon: Icon;
    title: string;
    /** A path, cut short if need be. */
    place?: string;
    note?: string;
    isMuted?: boolean;
    children?: Snippet;
  }

  const { icon: Glyph, title, place, note, isMuted = false, children }: Props = $props();
</script>

<li class="row">
  <span class="glyph" class:isMuted><Glyph size={18} strokeWidth={1.8} /></span>
  <div class="words">
    <p class="truncate" {title}><strong><bdi>{title}</bdi></strong></p>
    {#if note}<p class="soft small">{note}</p>{/if}
    {#if place}<p class="soft small truncate" title={place}>{place}</p>{/if}
  </div>
  {@render children?.()}
</li>

<style>
  li {
    margin: 0 18px;
    padding: 14px 0;
  }
  li:not(:first-child) {
    border-top: 1px solid var(--line);
  }
  .glyph {
    display: grid;
    flex: none;
    place-items: center;
    width: 40px;
    height: 40px;
    border-radius: 50%;
    background: var(--accent-soft);
    color: var(--accent);
  }
  .isMuted {
    background: var(--sunken);
    color: var(--text-soft);
  }
  .words {
    flex: 1;
    min-width: 0;
    margin: 0 8px;
  }
</style>
