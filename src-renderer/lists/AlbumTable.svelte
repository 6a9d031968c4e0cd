<script lang="ts">
  import type { AlbumSort } from '../../src-shared/commands/library.ts';
  import type { AlbumView } from '../../src-shared/views.ts';
  import { albumScope } from '../actions/action.ts';
  import { getApp } from '../state/context.ts';
  import { clockText, countText, gainText, loudnessText, peakText } from '../text/numbers.ts';
  import { albumCondition, albumGainText, albumWarning, artistOf } from '../library/status.ts';
  import type { CollectionProps } from './Collection.svelte';
  import { HINTS, type Column } from './columns.ts';
  import Cover from '../library/Cover.svelte';
  import Table from './Table.svelte';
  import TitleCell, { LEAD_PX } from './TitleCell.svelte';

  const collection: CollectionProps<AlbumView> = $props();
  const app = getApp();

  const columns: Column<AlbumView, AlbumSort>[] = [
    { label: 'Album', width: 'minmax(0, 3fr)', sort: 'title', cell: title },
    { label: 'Artist', width: 'minmax(0, 2fr)', sort: 'artist', cell: artist },
    { label: 'Year', width: '44px', needsPx: 780, sort: 'year', figure: ({ year }) => String(year ?? '') },
    { label: 'Tracks', width: '52px', needsPx: 1000, sort: 'tracks', figure: (album) => countText(album.trackCount) },
    {
      label: 'Time',
      width: '60px',
      needsPx: 1060,
      sort: 'duration',
      figure: (album) => clockText(album.measuring > 0 ? null : album.durationSeconds),
    },
    {
      label: 'Loudness',
      hint: HINTS.loudness,
      width: '82px',
      sort: 'loudness',
      figure: (album) => loudnessText(album.loudness),
    },
    {
      label: 'Gain',
      hint: HINTS.albumGain,
      width: '88px',
      sort: 'gain',
      figure: (album) => albumGainText(album) ?? gainText(null),
    },
    { label: 'Peak', hint: HINTS.peak, width: '64px', sort: 'peak', figure: (album) => peakText(album.truePeak) },
  ];
</script>

{#snippet title(album: AlbumView)}
  <TitleCell scope={albumScope(album)} title={album.title} byline={null} warning={albumWarning(album)}>
    <Cover albumId={album.id} title={album.title} widthPx={LEAD_PX} />
  </TitleCell>
{/snippet}

{#snippet artist(album: AlbumView)}
  <p class="soft truncate"><bdi>{artistOf(album)}</bdi></p>
{/snippet}

<Table {...collection} {columns} conditionOf={albumCondition} bind:order={app.preferences.albumOrder} />
