<script lang="ts">
  import ArrowLeft from '@lucide/svelte/icons/arrow-left';
  import AudioWaveform from '@lucide/svelte/icons/audio-waveform';
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import Play from '@lucide/svelte/icons/play';
  import { DEFAULT_SPECTRUM } from '../../src-shared/spectrum/options.ts';
  import { trackScope } from '../actions/action.ts';
  import { gainIn, MODE_NAMES } from '../listen/sound.ts';
  import Button from '../primitives/Button.svelte';
  import { choicesOf } from '../primitives/choice.ts';
  import EmptyState from '../primitives/EmptyState.svelte';
  import Progress from '../primitives/Progress.svelte';
  import Segmented from '../primitives/Segmented.svelte';
  import { getApp } from '../state/context.ts';
  import { Resource } from '../state/resource.svelte.ts';
  import Page from '../primitives/Page.svelte';
  import { LiveInspection } from './inspection.svelte.ts';
  import MeterPanel from './MeterPanel.svelte';
  import OverTime from './OverTime.svelte';
  import SpectrumPanel from './SpectrumPanel.svelte';

  const { trackId }: { trackId: number } = $props();
  const app = getApp();
  const { bridge, library, navigation, player } = app;

  let spectrum = $state.raw(DEFAULT_SPECTRUM);
  let mode = $state<'track' | 'album'>('track');

  const listed = new Resource(() => (void library.version, bridge.call('tracks.get', { id: trackId })));
  const track = $derived(listed.value);
  const gain = $derived(track && gainIn(mode, track));
  const mono = $derived(library.settings.mono);
  const inspection = new LiveInspection(bridge, () => (void mono, { id: trackId, spectrum }));
  const error = $derived(listed.error ?? inspection.error);
  const progress = $derived(
    inspection.secondsDone && Math.min(1, inspection.secondsDone / (track?.audio?.durationSeconds ?? Infinity)),
  );
  app.offerScope(() => (track ? trackScope(track) : null));

  function retry(): void {
    listed.retry();
    inspection.retry();
  }
</script>

<Page
  title={track?.title ?? 'Inspect'}
  lead={[track?.artist, track?.albumTitle].filter(Boolean).join(' · ')}
  widthPx={1240}
>
  {#snippet actions()}
    <Button variant="quiet" icon={ArrowLeft} onclick={() => navigation.back()}>Back</Button>
    {#if track?.albumGain}
      <Segmented
        label="The gain to show"
        options={choicesOf({ track: MODE_NAMES.track, album: MODE_NAMES.album })}
        bind:value={mode}
      />
    {/if}
    {#if track}
      <Button
        variant="primary"
        icon={Play}
        label="Play this track"
        onclick={() => app.toasts.attempt(player.playTrack(track))}
      />
    {/if}
  {/snippet}
  {#if error}
    <EmptyState icon={CircleAlert} title="This track cannot be inspected" text={error}>
      <Button onclick={retry}>Try again</Button>
    </EmptyState>
  {:else if track && gain && inspection.value}
    <OverTime {track} {gain} inspection={inspection.value} />
    <MeterPanel channels={inspection.value.channels} />
    <SpectrumPanel bands={inspection.value.bands} bind:options={spectrum} {progress} />
  {:else}
    <EmptyState icon={AudioWaveform} title="Reading the track" text="This takes a moment. Go back to stop it.">
      <div class="progress"><Progress label="Reading the track" fraction={progress} /></div>
    </EmptyState>
  {/if}
</Page>

<style>
  .progress {
    width: 240px;
  }
</style>
