<!-- @component Says what is unusual about a track's file, and what that means for levelling it. -->
<script lang="ts">
  import { FORMATS } from '../../src-shared/formats.ts';
  import type { TrackView } from '../../src-shared/views.ts';
  import Callout from '../primitives/Callout.svelte';
  import { gainText } from '../text/numbers.ts';
  import { bitstreamInWords } from './status.ts';

  const { track }: { track: TrackView } = $props();
  const { audio, stored, error, unfinished } = $derived(track);
</script>

{#if unfinished}
  <Callout tone="warning">
    <strong>This file is not written to for now.</strong>
    {unfinished}
    {error ?? audio?.damage} Writing to a download can spoil it, so level it once it is complete.
  </Callout>
{:else if error}
  <Callout tone="danger">{error} Mend or replace the file, then scan again under Folders.</Callout>
{:else if audio?.damage}
  <Callout tone="warning"><strong>This file is damaged.</strong> {audio.damage} A new rip would mend it.</Callout>
{/if}
{#if track.measuring}<Callout>This track is not measured yet. Its figures appear here when it is.</Callout>{/if}
{#if audio?.bitstream}
  <Callout tone="warning">
    <strong>{bitstreamInWords(audio.bitstream)}.</strong>
    {#if audio.bitstream.isDecoded}
      The figures are those of the sound that it carries. A player has to decode it before it applies gain, or you will
      hear noise.
    {:else}
      Any gain would turn it into noise, so it gets none and does not count towards its album’s gain.
    {/if}
  </Callout>
{/if}
{#if audio && audio.streams > 1}
  <Callout>
    This file has {audio.streams} audio streams. The figures are those of the default one, which players choose.
  </Callout>
{/if}
{#if stored.conflicting}
  <Callout tone="warning">Its gain tags disagree, so players will too. Levelling makes them agree.</Callout>
{/if}
{#if stored.bakedDb !== 0}<Callout>{gainText(stored.bakedDb)} is baked into the audio.</Callout>{/if}
{#if track.gain && FORMATS[track.format].gainTag === null}
  <Callout>This format cannot hold gain tags. You can export a levelled copy instead.</Callout>
{/if}
