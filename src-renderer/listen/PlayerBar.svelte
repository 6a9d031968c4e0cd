<!-- @component The bottom row of the window, from the first Play until it is closed. -->
<script lang="ts">
  import AudioWaveform from '@lucide/svelte/icons/audio-waveform';
  import SlidersVertical from '@lucide/svelte/icons/sliders-vertical';
  import X from '@lucide/svelte/icons/x';
  import type { TrackView } from '../../src-shared/views.ts';
  import Cover from '../library/Cover.svelte';
  import Button from '../primitives/Button.svelte';
  import Callout from '../primitives/Callout.svelte';
  import { getApp } from '../state/context.ts';
  import { handlePlayerKey } from './keys.ts';
  import LiveMeters from './LiveMeters.svelte';
  import { joinMediaSession } from './media-session.svelte.ts';
  import ModeSwitch from './ModeSwitch.svelte';
  import SampleGuide from './SampleGuide.svelte';
  import Transport from './Transport.svelte';
  import { hearingText } from './words.ts';

  const { track }: { track: TrackView } = $props();
  const { player, navigation, dialogs } = getApp();
  joinMediaSession(player);

  async function openEffects(): Promise<void> {
    await dialogs.open((await import('./EffectsDialog.svelte')).default, {});
  }
</script>

<svelte:window onkeydown={(event) => handlePlayerKey(event, player)} />

<section aria-label="Player">
  {#if player.problem}
    <div class="problem"><Callout tone="danger">This cannot be played. {player.problem}</Callout></div>
  {:else if player.cue?.passage}
    <SampleGuide />
  {/if}
  <div class="bar">
    <button
      class="track"
      title="Show the album"
      onclick={() => navigation.go({ page: 'album', albumId: track.albumId, trackId: track.id })}
    >
      <Cover albumId={track.albumId} title={track.albumTitle} />
      <span class="names">
        <strong class="truncate" dir="auto">{track.title}</strong>
        <span class="truncate soft small">{[track.artist, track.albumTitle].filter(Boolean).join(' · ')}</span>
      </span>
    </button>
    <Transport />
    <div class="sound">
      <LiveMeters />
      <div>
        <ModeSwitch />
        <div class="row tools">
          <p class="soft small truncate">{hearingText(player)}</p>
          <Button
            variant="quiet"
            size="small"
            icon={SlidersVertical}
            label="Effects"
            aria-pressed={player.hearsEffects}
            onclick={openEffects}
          />
          <Button
            variant="quiet"
            size="small"
            icon={AudioWaveform}
            label="Inspect this track"
            onclick={() => navigation.go({ page: 'inspect', trackId: track.id })}
          />
          <Button variant="quiet" size="small" icon={X} label="Close the player" onclick={() => player.close()} />
        </div>
      </div>
    </div>
  </div>
</section>

<style>
  section {
    border-top: 1px solid var(--line);
    background: var(--surface);
    animation: rise var(--quick);
  }
  .problem {
    padding: 10px 20px 0;
  }
  .bar {
    display: grid;
    grid-template-columns: minmax(170px, 1fr) minmax(180px, min(42vw - 160px, 680px)) minmax(max-content, 1fr);
    align-items: center;
    gap: clamp(16px, 2vw, 40px);
    padding: 10px 16px 6px;
  }
  .track {
    display: grid;
    grid-template-columns: 54px minmax(0, 1fr);
    align-items: center;
    gap: 12px;
    width: fit-content;
    margin-bottom: 4px;
    border-radius: var(--radius-small);
  }
  .names {
    display: grid;
  }
  .sound {
    display: grid;
    grid-template-columns: clamp(99px, 10vw, 199px) max-content;
    align-items: center;
    justify-content: end;
    gap: clamp(16px, 2vw, 32px);
  }
  .tools {
    gap: 0;
    margin-top: 2px;
    contain: inline-size;
  }
  p {
    flex: 1;
    padding-left: 4px;
  }
</style>
