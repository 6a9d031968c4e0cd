<script lang="ts">
  import { FORMATS } from '../../src-shared/formats.ts';
  import type { TrackView } from '../../src-shared/views.ts';
  import { trackScope } from '../actions/action.ts';
  import ChangeButtons from '../changes/ChangeButtons.svelte';
  import ClipWarning from './ClipWarning.svelte';
  import Facts from './Facts.svelte';
  import GainNotes from './GainNotes.svelte';
  import TrackNotes from './TrackNotes.svelte';
  import TrackTags from './TrackTags.svelte';
  import Button from '../primitives/Button.svelte';
  import Dialog from '../primitives/Dialog.svelte';
  import { getApp } from '../state/context.ts';
  import type { DialogProps } from '../state/dialogs.svelte.ts';
  import { Resource } from '../state/resource.svelte.ts';
  import { clockText, counted, rangeText } from '../text/numbers.ts';
  import { trackCondition } from './status.ts';
  import OffsetDialog from './OffsetDialog.svelte';

  const { initial, onclose }: { initial: TrackView } & DialogProps = $props();
  const app = getApp();
  const latest = new Resource(() => {
    void app.library.version;
    return app.bridge.call('tracks.get', { id: initial.id });
  });
  const track = $derived(latest.value ?? initial);
  const scope = $derived(trackScope(track));
  const { audio } = $derived(track);
</script>

<Dialog
  title={track.title}
  description={[track.artist, track.albumTitle].filter(Boolean).join(' · ')}
  widthPx={620}
  {onclose}
>
  <div class="stack">
    {#if audio && track.gain}<Facts
        loudness={audio.loudness}
        truePeak={audio.truePeak}
        gainDb={track.gain?.gainDb}
        gainName="Track gain"
      />{/if}
    <TrackNotes {track} />
    <ClipWarning tracks={[track]} />
    <GainNotes {scope} />
    <TrackTags {track} />
    <div class="soft small">
      {#if audio}
        <p>
          {FORMATS[track.format].name} · {audio.sampleRate / 1000} kHz · {counted(audio.channels, 'channel')} ·
          {clockText(audio.durationSeconds)} · range {rangeText(audio.rangeLu)}
        </p>
      {/if}
      <p>{track.path}</p>
    </div>
  </div>
  {#snippet footer()}
    <Button variant="quiet" disabled={!track.gain} onclick={() => app.dialogs.open(OffsetDialog, { scope })}>
      Make louder or quieter…
    </Button>
    <ChangeButtons {scope} condition={trackCondition(track)} label="Level track" onpress={() => onclose()} />
  {/snippet}
</Dialog>
