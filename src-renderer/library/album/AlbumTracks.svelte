<script lang="ts">
  import { onMount, untrack, type Snippet } from 'svelte';
  import type { GainTags } from '../../../src-shared/gain-tags.ts';
  import type { TrackSort } from '../../../src-shared/commands/library.ts';
  import type { AlbumView, TrackView } from '../../../src-shared/views.ts';
  import { albumScope, TRACK_SCOPES } from '../../actions/action.ts';
  import TrackDialog from '../TrackDialog.svelte';
  import { getApp } from '../../state/context.ts';
  import { ListState } from '../../lists/list.svelte.ts';
  import { gainText } from '../../text/numbers.ts';
  import { trackCondition } from '../status.ts';
  import { compareTag, TAG_NAMES, TAG_SLOTS } from '../tags.ts';
  import { HINTS, TRACK_FIGURES, type Column } from '../../lists/columns.ts';
  import LevelBar from './LevelBar.svelte';
  import Table from '../../lists/Table.svelte';
  import TrackTitle from '../../lists/TrackTitle.svelte';

  interface Props {
    album: AlbumView;
    tracks: TrackView[];
    selectedId?: number;
    /** Scrolls away above the tracks. */
    children: Snippet;
  }

  const { album, tracks, selectedId, children }: Props = $props();
  const app = getApp();
  const list = new ListState<TrackView>();
  let table = $state<Table<TrackView, TrackSort>>();
  const hasDiscs = $derived(new Set(tracks.map((track) => track.discNumber ?? 1)).size > 1);

  $effect.pre(() => {
    const all = tracks;
    const slice = ({ offset, limit = all.length }: { offset: number; limit?: number }): TrackView[] =>
      all.slice(offset, offset + limit);
    untrack(() =>
      list.load({
        key: 'album',
        page: async (span) => ({ total: all.length, rows: slice(span) }),
        ids: async (span) => slice(span).map(({ id }) => id),
      }),
    );
  });

  onMount(() => {
    const index = tracks.findIndex(({ id }) => id === selectedId);
    if (index < 0) return;
    void list.selectOnly(index);
    // The rows have their places only once the header above them has been measured.
    requestAnimationFrame(() => requestAnimationFrame(() => table?.reveal(index)));
  });

  const title: Column<TrackView> = { label: 'Title', width: 'minmax(0, 3fr)', cell: titleCell };
  const columns: Record<typeof app.preferences.albumColumns, Column<TrackView, TrackSort>[]> = {
    levels: [
      title,
      { label: 'Against the target', width: 'minmax(140px, 1fr)', needsPx: 1040, cell: bar },
      TRACK_FIGURES.loudness,
      TRACK_FIGURES.gain,
      {
        label: 'Album gain',
        hint: HINTS.albumGain,
        width: '72px',
        figure: (track) => gainText(track.proposed?.albumGain ?? undefined),
      },
      TRACK_FIGURES.peak,
      TRACK_FIGURES.range,
      TRACK_FIGURES.time,
    ],
    tags: [title, ...TAG_SLOTS.map((slot) => ({ label: TAG_NAMES[slot], width: '88px', cell: tagCell, key: slot }))],
  };

  function bylineOf({ artist, offsetDb }: TrackView): string {
    const parts = [artist !== album.artist && artist, offsetDb !== 0 && `Adjusted by ${gainText(offsetDb)}`];
    return parts.filter(Boolean).join(' · ');
  }
</script>

{#snippet titleCell(track: TrackView)}
  <TrackTitle {track} byline={bylineOf(track)}>
    <span class="soft figures">{hasDiscs ? `${track.discNumber ?? 1}·` : ''}{track.trackNumber ?? '–'}</span>
  </TrackTitle>
{/snippet}

{#snippet bar(track: TrackView)}
  <LevelBar lufs={track.audio?.loudness ?? null} targetLufs={app.library.settings.target} />
{/snippet}

{#snippet tagCell(track: TrackView, slot?: string)}
  {@const { stored, proposed } = compareTag(track, slot as keyof GainTags, app.library.settings)}
  <p class="figures soft" class:small={stored !== proposed}>{stored ?? 'No tag'}</p>
  {#if stored !== proposed}<p class="proposed figures">
      <span class="unseen">becomes</span>
      {proposed ?? 'No tag'}
    </p>{/if}
{/snippet}

<Table
  bind:this={table}
  {list}
  label="Tracks"
  scopes={TRACK_SCOPES}
  whole={albumScope(album)}
  columns={columns[app.preferences.albumColumns]}
  conditionOf={trackCondition}
  rowHeightPx={50}
  top={children}
  onopen={(track) => app.dialogs.open(TrackDialog, { initial: track })}
/>

<style>
  .proposed {
    color: var(--accent);
    font-weight: 550;
    line-height: 1.3;
  }
</style>
