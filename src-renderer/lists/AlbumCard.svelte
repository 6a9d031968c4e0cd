<script lang="ts" module>
  /** The height of the three lines under the cover. */
  export const CAPTION_PX = 74;
</script>

<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import type { AlbumView } from '../../src-shared/views.ts';
  import { albumScope } from '../actions/action.ts';
  import { albumCondition, albumGainText, albumWarning, artistOf } from '../library/status.ts';
  import ArtworkButton from '../actions/ArtworkButton.svelte';
  import Cover from '../library/Cover.svelte';
  import Status from '../library/Status.svelte';
  import WarningNote from '../library/WarningNote.svelte';

  const { album, isSelected, ontoggle }: { album: AlbumView; isSelected: boolean; ontoggle: () => void } = $props();
  const warning = $derived(albumWarning(album));
  /** Buttons are made only for the card under the pointer, which keeps scrolling cheap. */
  let isPointedAt = $state(false);
</script>

<div
  class="album"
  role="presentation"
  onpointerenter={() => (isPointedAt = true)}
  onpointerleave={() => (isPointedAt = false)}
>
  <!-- The words come first, so that a screen reader starts with the title. -->
  <div class="caption" style:height="{CAPTION_PX}px">
    <p class="title truncate" title={album.title}><bdi>{album.title}</bdi></p>
    <p class="soft truncate"><bdi>{artistOf(album)}</bdi></p>
    <p class="facts row">
      <Status condition={albumCondition(album)} />
      <span class="gain soft small figures">
        {albumGainText(album) ?? (album.singles ? 'Singles' : '')}
      </span>
    </p>
  </div>
  <div class="art" class:offline={album.offline}>
    <Cover albumId={album.id} title={album.title} />
    {#if warning}<span class="badge row"><WarningNote {warning} /></span>{/if}
    {#if isPointedAt || isSelected}
      <button class="tick" tabindex="-1" aria-label="Select" aria-pressed={isSelected} onclick={ontoggle}>
        <Check size={15} strokeWidth={3} />
      </button>
    {/if}
    {#if isPointedAt}
      <span class="act"><ArtworkButton scope={albumScope(album)} variant="primary" tabindex={-1} /></span>
    {/if}
  </div>
</div>

<style>
  .album {
    display: flex;
    flex-direction: column-reverse;
  }
  .art {
    position: relative;
    border-radius: 8px;
    box-shadow: var(--shadow-cover);
  }
  .offline {
    filter: grayscale(1) opacity(0.55);
  }
  .badge {
    position: absolute;
    top: 8px;
    left: 8px;
    max-width: calc(100% - 16px);
    height: 24px;
    padding: 0 9px;
    border-radius: 12px;
    background: var(--surface);
    font-weight: 550;
  }
  .tick {
    position: absolute;
    top: 8px;
    right: 8px;
    display: grid;
    place-items: center;
    width: 26px;
    height: 26px;
    border: 2px solid #fff;
    border-radius: 50%;
    background: rgb(0 0 0 / 0.35);
    color: rgb(255 255 255 / 0.7);
  }
  .tick[aria-pressed='true'] {
    background: var(--accent);
    color: var(--on-accent);
  }
  .act {
    position: absolute;
    right: 8px;
    bottom: 8px;
    display: flex;
    border-radius: 50%;
    box-shadow: var(--shadow-cover);
    animation: appear var(--quick);
  }
  .caption {
    padding-top: 11px;
  }
  .title {
    font-weight: 600;
  }
  .facts {
    --size-small: 11.5px;
    gap: 2px;
    margin-top: 3px;
  }
  .gain {
    margin-left: auto;
  }
</style>
