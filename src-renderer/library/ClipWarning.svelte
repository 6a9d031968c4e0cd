<!-- @component Says by how much an album or tracks would clip, and offers the two remedies. -->
<script lang="ts">
  import { MAX_OFFSET_DB, type Gain } from '../../src-shared/gain.ts';
  import type { AlbumView, TrackView } from '../../src-shared/views.ts';
  import Button from '../primitives/Button.svelte';
  import Callout from '../primitives/Callout.svelte';
  import { getApp } from '../state/context.ts';
  import { amountText, counted } from '../text/numbers.ts';

  /** Without an album, the warning is about the one track. */
  const { album, tracks }: { album?: AlbumView; tracks: TrackView[] } = $props();
  const app = getApp();
  const clipsByDb = ({ gain }: { gain: Gain | null }): number => gain?.clipsByDb ?? 0;
  const clipping = $derived(tracks.filter(clipsByDb));
  const worstDb = $derived(clipping.reduce((worst, track) => Math.max(worst, clipsByDb(track)), 0));
  const albumDb = $derived(album ? clipsByDb(album) : 0);

  /** The offset must first use up the gain that clip protection withholds. It is rounded down to a tenth of a dB. */
  function safeOffset({ id, offsetDb, gain }: AlbumView | TrackView): { id: number; offsetDb: number } {
    const safeDb = offsetDb - (gain?.limitedByDb ?? 0) - (gain?.clipsByDb ?? 0) - 0.005;
    return { id, offsetDb: Math.max(-MAX_OFFSET_DB, Math.floor(safeDb * 10) / 10) };
  }

  async function turnDown(): Promise<void> {
    const offsets = clipping.map(safeOffset);
    if (album && albumDb > 0) await app.bridge.call('albums.setOffset', safeOffset(album));
    for (const offset of offsets) await app.bridge.call('tracks.setOffset', offset);
  }

  async function protectAll(): Promise<void> {
    await app.bridge.call('settings.set', { clip: 'always', ceiling: Math.min(0, app.library.settings.ceiling) });
    app.toasts.show({ message: 'Clip protection is now always on. You can change it under Settings.' });
  }
</script>

{#if albumDb > 0 || worstDb > 0}
  <Callout tone="warning">
    <strong>
      {#if albumDb > 0}
        This album would clip by {amountText(albumDb)}.
      {:else if album}
        {counted(clipping.length, 'track')} would clip by {clipping.length > 1 ? 'up to' : ''}
        {amountText(worstDb)} when shuffled.
      {:else}
        This track would clip by {amountText(worstDb)}.
      {/if}
    </strong>
    The highest peaks go past what a player can reproduce, and may crackle.
    {#snippet actions()}
      <Button size="small" onclick={() => app.toasts.attempt(turnDown())}>Turn down just enough</Button>
      <Button size="small" onclick={() => app.toasts.attempt(protectAll())}>Always prevent clipping</Button>
    {/snippet}
  </Callout>
{/if}
