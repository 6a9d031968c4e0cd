<script lang="ts">
  import type { TrackSort } from '../../src-shared/commands/library.ts';
  import type { TrackView } from '../../src-shared/views.ts';
  import { getApp } from '../state/context.ts';
  import { trackCondition } from '../library/status.ts';
  import type { CollectionProps } from './Collection.svelte';
  import { TRACK_FIGURES, type Column } from './columns.ts';
  import Cover from '../library/Cover.svelte';
  import Table from './Table.svelte';
  import { LEAD_PX } from './TitleCell.svelte';
  import TrackTitle from './TrackTitle.svelte';

  const collection: CollectionProps<TrackView> = $props();
  const app = getApp();

  const columns: Column<TrackView, TrackSort>[] = [
    { label: 'Title', width: 'minmax(0, 5fr)', sort: 'title', cell: title },
    { label: 'Artist', width: 'minmax(0, 2fr)', sort: 'artist', cell: artist },
    { label: 'Album', width: 'minmax(0, 2.5fr)', sort: 'album', cell: album },
    TRACK_FIGURES.loudness,
    TRACK_FIGURES.gain,
    { ...TRACK_FIGURES.peak, needsPx: 1000 },
    { ...TRACK_FIGURES.range, needsPx: 1200 },
    { ...TRACK_FIGURES.time, needsPx: 1060 },
  ];
</script>

{#snippet title(track: TrackView)}
  <TrackTitle {track} byline={null}>
    <Cover albumId={track.albumId} title={track.albumTitle} widthPx={LEAD_PX} />
  </TrackTitle>
{/snippet}

{#snippet artist(track: TrackView)}
  <p class="soft truncate"><bdi>{track.artist}</bdi></p>
{/snippet}

{#snippet album(track: TrackView)}
  <p class="soft truncate"><bdi>{track.albumTitle}</bdi></p>
{/snippet}

<Table {...collection} {columns} conditionOf={trackCondition} bind:order={app.preferences.trackOrder} />
