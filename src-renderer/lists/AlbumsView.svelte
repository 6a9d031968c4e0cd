<script lang="ts">
  import ArrowDown from '@lucide/svelte/icons/arrow-down-wide-narrow';
  import ArrowUp from '@lucide/svelte/icons/arrow-up-narrow-wide';
  import LayoutGrid from '@lucide/svelte/icons/layout-grid';
  import List from '@lucide/svelte/icons/list';
  import type { AlbumSort } from '../../src-shared/commands/library.ts';
  import { ALBUM_SCOPES } from '../actions/action.ts';
  import AlbumGrid from './AlbumGrid.svelte';
  import AlbumTable from './AlbumTable.svelte';
  import BrowseHeader from './BrowseHeader.svelte';
  import ListPlaceholder from './ListPlaceholder.svelte';
  import Button from '../primitives/Button.svelte';
  import { choicesOf } from '../primitives/choice.ts';
  import Segmented from '../primitives/Segmented.svelte';
  import Select from '../primitives/Select.svelte';
  import { getApp } from '../state/context.ts';
  import { followAlbums } from './library-lists.svelte.ts';

  const SORTS = choicesOf<AlbumSort>({
    artist: 'Artist',
    title: 'Title',
    year: 'Year',
    loudness: 'Loudness',
    gain: 'Gain',
    peak: 'Peak',
    tracks: 'Tracks',
    duration: 'Length',
  });
  const LAYOUTS = [
    { value: 'covers', label: 'Covers', icon: LayoutGrid },
    { value: 'table', label: 'Table', icon: List },
  ] as const;

  const app = getApp();
  const list = app.albums;
  const order = $derived(app.preferences.albumOrder);
  const Layout = $derived(app.preferences.albumLayout === 'covers' ? AlbumGrid : AlbumTable);
  followAlbums(app);
</script>

<BrowseHeader title="Albums" kind="albums" total={list.rows.total}>
  <Select label="Sort by" options={SORTS} bind:value={app.preferences.albumOrder.sort} />
  <Button
    variant="quiet"
    icon={order.descending ? ArrowDown : ArrowUp}
    label="Reverse the order"
    onclick={() => (order.descending = !order.descending)}
  />
  <Segmented label="Show as" options={LAYOUTS} bind:value={app.preferences.albumLayout} />
</BrowseHeader>

<Layout
  {list}
  label="Albums"
  scopes={ALBUM_SCOPES}
  onopen={({ id }) => app.navigation.go({ page: 'album', albumId: id })}
>
  {#snippet top()}<ListPlaceholder kind="albums" rows={list.rows} />{/snippet}
</Layout>
