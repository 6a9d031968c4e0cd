<script lang="ts">
  import Disc from '@lucide/svelte/icons/disc-3';
  import { perform, TO_LEVEL, WHOLE_LIBRARY } from '../../actions/action.ts';
  import { reviewAndLevel } from '../../changes/actions.ts';
  import AlbumShelf from './AlbumShelf.svelte';
  import FilterTiles from './FilterTiles.svelte';
  import LevelButton from '../../changes/LevelButton.svelte';
  import MoreButton from '../../actions/MoreButton.svelte';
  import Caveats from './Caveats.svelte';
  import { caveatsOf, headlineOf, leadOf } from './verdict.ts';
  import SpreadChart from './SpreadChart.svelte';
  import SampleButton from '../../listen/SampleButton.svelte';
  import Button from '../../primitives/Button.svelte';
  import Callout from '../../primitives/Callout.svelte';
  import { choicesOf } from '../../primitives/choice.ts';
  import EmptyState from '../../primitives/EmptyState.svelte';
  import Segmented from '../../primitives/Segmented.svelte';
  import { getApp } from '../../state/context.ts';
  import { GAIN_MEANINGS, GAIN_NAMES } from '../../changes/words.ts';
  import { counted } from '../../text/numbers.ts';
  import Page from '../../primitives/Page.svelte';

  const app = getApp();
  const overview = $derived(app.library.overview);
  const caveats = $derived(overview ? caveatsOf(overview, app.library.leftOutCount) : []);
</script>

{#if overview?.tracks.all}
  {@const { tracks, albums, spread } = overview}
  <Page title={headlineOf(overview, caveats)} lead={leadOf(overview)} widthPx={1240}>
    <div class="actions row">
      <LevelButton size="large" />
      {#if tracks.toLevel > 0}
        <Button size="large" onclick={() => perform(reviewAndLevel, TO_LEVEL, app)}>Review first</Button>
      {/if}
      {#if tracks.measuring === 0 || tracks.all - tracks.measuring > 1}<SampleButton size="large" />{/if}
      <MoreButton scope={WHOLE_LIBRARY} size="large" />
    </div>
    <Caveats {caveats} />
    {#if tracks.measuring > 0}
      <Callout>
        <strong>These figures are not final.</strong>
        They leave out {counted(tracks.measuring, 'track')} that {tracks.measuring === 1 ? 'is' : 'are'} not measured yet.
        {#snippet actions()}
          <Button size="small" onclick={() => app.showFiltered('albums', 'measuring')}>Show</Button>
        {/snippet}
      </Callout>
    {/if}
    <section class="chart card stack" aria-label="Loudness">
      <SpreadChart
        firstLufs={spread.firstLufs}
        recorded={spread.recorded}
        levelled={app.preferences.chartGain === 'album' ? spread.withAlbumGain : spread.withTrackGain}
        isPartial={tracks.measuring > 0}
        targetLufs={app.library.settings.target}
      />
      <div class="mode row">
        <Segmented label="Played with" options={choicesOf(GAIN_NAMES)} bind:value={app.preferences.chartGain} />
        <p class="soft small">{GAIN_MEANINGS[app.preferences.chartGain]} Your player chooses; both are written.</p>
      </div>
    </section>
    <FilterTiles counts={tracks} />
    {#if albums.all >= 6 && tracks.measuring === 0}
      <div class="shelves">
        <AlbumShelf title="Quietest" descending={false} />
        <AlbumShelf title="Loudest" descending />
      </div>
    {/if}
  </Page>
{:else}
  <Page title="Overview">
    <Caveats {caveats} />
    {#if !overview || app.library.isScanning}
      <EmptyState icon={Disc} title="Finding your music" text="A chart of its loudness appears here in a moment." />
    {:else}
      <EmptyState icon={Disc} title="No music yet" text="Add a folder that holds music, or scan your folders again.">
        <Button onclick={() => app.navigation.go({ page: 'folders' })}>Go to folders</Button>
      </EmptyState>
    {/if}
  </Page>
{/if}

<style>
  .actions {
    flex-wrap: wrap;
    gap: 10px;
    margin-top: -8px;
  }
  .chart {
    padding: 26px clamp(20px, 2vw, 32px) 20px;
  }
  .mode {
    gap: 16px;
  }
  .shelves {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: clamp(32px, 4vw, 72px);
  }
</style>
