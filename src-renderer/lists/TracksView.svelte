<script lang="ts">
  import { TRACK_SCOPES } from '../actions/action.ts';
  import BrowseHeader from './BrowseHeader.svelte';
  import ListPlaceholder from './ListPlaceholder.svelte';
  import TrackTable from './TrackTable.svelte';
  import { getApp } from '../state/context.ts';
  import { followTracks } from './library-lists.svelte.ts';

  const app = getApp();
  const list = app.tracks;
  followTracks(app);
</script>

<BrowseHeader title="Tracks" kind="tracks" total={list.rows.total} />

<TrackTable
  {list}
  label="Tracks"
  scopes={TRACK_SCOPES}
  onopen={({ id, albumId }) => app.navigation.go({ page: 'album', albumId, trackId: id })}
>
  {#snippet top()}<ListPlaceholder kind="tracks" rows={list.rows} />{/snippet}
</TrackTable>
