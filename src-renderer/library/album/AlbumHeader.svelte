<script lang="ts">
  import ChevronLeft from '@lucide/svelte/icons/chevron-left';
  import { FORMATS } from '../../../src-shared/formats.ts';
  import type { AlbumView, TrackView } from '../../../src-shared/views.ts';
  import { albumScope } from '../../actions/action.ts';
  import Button from '../../primitives/Button.svelte';
  import Callout from '../../primitives/Callout.svelte';
  import { choicesOf } from '../../primitives/choice.ts';
  import Segmented from '../../primitives/Segmented.svelte';
  import { getApp } from '../../state/context.ts';
  import { counted, gainText, spanText } from '../../text/numbers.ts';
  import { albumCondition, albumGainDb, artistOf } from '../status.ts';
  import ArtworkButton from '../../actions/ArtworkButton.svelte';
  import ChangeButtons from '../../changes/ChangeButtons.svelte';
  import ClipWarning from '../ClipWarning.svelte';
  import Cover from '../Cover.svelte';
  import Facts from '../Facts.svelte';
  import GainNotes from '../GainNotes.svelte';
  import MoreButton from '../../actions/MoreButton.svelte';
  import MissingMembers from './MissingMembers.svelte';
  import Status from '../Status.svelte';

  const { album, tracks }: { album: AlbumView; tracks: TrackView[] } = $props();
  const app = getApp();
  const scope = $derived(albumScope(album));
  const condition = $derived(albumCondition(album));
  const details = $derived([
    album.year,
    counted(album.trackCount, album.singles ? 'single' : 'track'),
    album.measuring === 0 && album.durationSeconds > 0 && spanText(album.durationSeconds),
    [...new Set(tracks.filter(({ error }) => !error).map(({ format }) => FORMATS[format].name))].join(', '),
    album.manual && 'Grouped by you',
  ]);
</script>

<header>
  <div class="glow"><Cover albumId={album.id} title={album.title} /></div>
  <div class="back">
    <Button variant="quiet" size="small" icon={ChevronLeft} onclick={() => app.navigation.back()}>Back</Button>
  </div>
  <div class="hero">
    <div class="art"><Cover albumId={album.id} title={album.title} /></div>
    <div class="words">
      <div>
        <h1 class="two-lines" title={album.title} class:long={album.title.length > 40}><bdi>{album.title}</bdi></h1>
        <p class="artist truncate"><bdi>{artistOf(album)}</bdi></p>
        <p class="soft" title={album.folder}>{details.filter(Boolean).join(' · ')}</p>
      </div>
      {#if album.measuring > 0}
        <p class="soft">
          Its figures appear once {counted(album.measuring, 'more track')}
          {album.measuring === 1 ? 'is' : 'are'} measured.
          {#if album.keptGainDb !== null}Its files hold an album gain of {gainText(album.keptGainDb)}.{/if}
        </p>
      {:else}
        <Facts loudness={album.loudness} truePeak={album.truePeak} gainDb={albumGainDb(album)} gainName="Album gain" />
      {/if}
      <div class="actions row">
        <ArtworkButton {scope} />
        <ChangeButtons {scope} {condition} label="Level {album.singles ? 'singles' : 'album'}" />
        <MoreButton {scope} />
        <Status {condition} />
      </div>
    </div>
  </div>
  <div class="notes">
    {#if album.offline}
      <Callout>
        This album’s drive is not connected. Its figures and history are kept; plug it in to make changes.
      </Callout>
    {/if}
    {#if album.warnings.includes('incomplete')}<MissingMembers {album} {tracks} />{/if}
    {#if album.measuring === 0}<ClipWarning {album} {tracks} />{/if}
    {#if album.singles}<Callout>
        These are loose singles: each gets its own gain, and there is no album gain.
      </Callout>{/if}
    <GainNotes {scope} />
  </div>
  <div class="row">
    <Segmented
      label="Columns"
      options={choicesOf({ levels: 'Levels', tags: 'Tags' })}
      bind:value={app.preferences.albumColumns}
    />
    {#if app.preferences.albumColumns === 'tags'}
      <p class="legend soft small">What each file holds now, and under it <b>what levelling would write</b>.</p>
    {/if}
  </div>
</header>

<style>
  header {
    position: relative;
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: clamp(12px, 2.2vh, 24px);
    padding: 14px var(--gutter) 6px;
    isolation: isolate;
  }
  /* The cover, spread into a wash of its own colours. */
  .glow {
    position: absolute;
    inset: 0 0 auto;
    z-index: -1;
    height: min(100%, 420px);
    overflow: hidden;
    opacity: 0.24;
    mask-image: linear-gradient(#000, transparent), linear-gradient(to right, #000 55%, transparent);
    mask-composite: intersect;
  }
  .glow > :global(*) {
    height: 100%;
    width: 100%;
    filter: blur(70px) saturate(1.3);
    scale: 1.3;
  }
  .back {
    margin-left: -14px;
  }
  .hero {
    display: flex;
    align-items: flex-end;
    gap: clamp(24px, 2.4vw, 40px);
  }
  .art {
    flex: none;
    width: clamp(180px, 16vw, 280px);
    border-radius: 8px;
    box-shadow: var(--shadow-cover);
  }
  .words {
    display: grid;
    flex: 1;
    grid-template-columns: minmax(0, 1fr);
    gap: clamp(12px, 2vh, 22px);
    min-width: 0;
  }
  h1 {
    font-size: clamp(30px, 3vw, 54px);
    overflow-wrap: anywhere;
  }
  .long {
    font-size: clamp(22px, 2.1vw, 38px);
  }
  .artist {
    margin: 2px 0;
    font-size: var(--size-large);
    font-weight: 550;
  }
  .actions {
    flex-wrap: wrap;
  }
  .actions > :global(:last-child) {
    margin-left: 6px;
  }
  .notes {
    display: grid;
    gap: 8px;
  }
  .notes:not(:has(:global(*))) {
    display: none;
  }
  .legend {
    margin-left: 8px;
  }
  b {
    color: var(--accent);
    font-weight: 550;
  }
</style>
