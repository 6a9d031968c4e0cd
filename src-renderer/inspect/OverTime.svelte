<!-- @component What the gain does to a track: in words, and along its waveform and its loudness. -->
<script lang="ts">
  import { loudnessOf, type Gain } from '../../src-shared/gain.ts';
  import { clippedSpans, spansClippingAt, type Inspection } from '../../src-shared/inspection.ts';
  import type { TrackView } from '../../src-shared/views.ts';
  import { getApp } from '../state/context.ts';
  import { loudnessText } from '../text/numbers.ts';
  import Legend from './Legend.svelte';
  import LoudnessPlot from './LoudnessPlot.svelte';
  import Panel from './Panel.svelte';
  import WaveformPlot from './WaveformPlot.svelte';
  import { clippedFinding, loudnessFinding, wouldClipFinding } from './words.ts';

  const { track, inspection, gain }: { track: TrackView; inspection: Inspection; gain: Gain } = $props();
  const { library, player, toasts } = getApp();

  const target = $derived(library.settings.target);
  const gainDb = $derived(gain.gainDb);
  const clipped = $derived(clippedSpans(inspection));
  const wouldClip = $derived(spansClippingAt(inspection, gainDb));
  const findings = $derived([
    loudnessFinding(loudnessOf(inspection.levels, library.settings), target, gain),
    clippedFinding(inspection, clipped),
    wouldClipFinding(inspection, gainDb, wouldClip),
  ]);
  const playhead = $derived(
    player.track?.id === track.id ? Math.min(1, player.seconds / inspection.duration) : undefined,
  );

  function onpick(at: number): void {
    const seconds = at * inspection.duration;
    if (playhead === undefined || player.cue?.passage) return void toasts.attempt(player.playTrack(track, seconds));
    player.seek(seconds);
    player.resume();
  }
</script>

<ul class="findings">
  {#each findings as { title, text, isBad }, index (index)}
    <li class={{ isBad }}>
      <strong>{title}</strong>
      <p class="soft">{text}</p>
    </li>
  {/each}
</ul>

<div class="plots">
  <Panel
    title="From start to end"
    lead="The shape of the sound, and under it how loud it is. Click anywhere to listen from there."
  >
    <WaveformPlot {inspection} {clipped} {wouldClip} {playhead} {onpick} />
    <LoudnessPlot {inspection} {gainDb} {target} {playhead} {onpick} />
    <Legend
      entries={[
        { colour: 'var(--chart-before)', text: 'As recorded' },
        { colour: 'var(--chart-after)', text: 'Levelled' },
        { colour: 'var(--text)', text: `Target, ${loudnessText(target)}`, dashed: true },
        ...(clipped.length > 0 ? [{ colour: 'var(--danger)', text: 'Already clipped' }] : []),
        ...(wouldClip.length > 0 ? [{ colour: 'var(--would-clip)', text: 'Would clip' }] : []),
      ]}
    />
  </Panel>
</div>

<style>
  .findings {
    display: grid;
    grid-template-columns: repeat(3, 1fr);
    gap: 24px;
  }
  li {
    padding-left: 14px;
    border-left: 2px solid var(--line-strong);
  }
  strong {
    font-size: var(--size-large);
  }
  .isBad {
    border-color: currentColor;
    color: var(--warning);
  }
  .plots {
    --would-clip: light-dark(#7048b6, #b9a0f0);
  }
</style>
