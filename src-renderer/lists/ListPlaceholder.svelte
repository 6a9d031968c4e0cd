<!-- @component Says why a list of the library is empty, and what to do about it. -->
<script lang="ts">
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import Disc from '@lucide/svelte/icons/disc-3';
  import SearchX from '@lucide/svelte/icons/search-x';
  import { pickAndAddFolders } from '../library/folders/actions.ts';
  import { leftOutInWords } from '../library/folders/words.ts';
  import Button from '../primitives/Button.svelte';
  import Callout from '../primitives/Callout.svelte';
  import EmptyState from '../primitives/EmptyState.svelte';
  import { getApp } from '../state/context.ts';

  interface Props {
    kind: 'albums' | 'tracks';
    rows: { total: number | null; error: string | null; reload(): void };
  }

  const { kind, rows }: Props = $props();
  const app = getApp();
  const { leftOutCount } = $derived(app.library);
  const search = $derived(app.search.trim());

  function showAll(): void {
    app.search = '';
    app.preferences.filter = 'all';
  }
</script>

{#if rows.total}
  {#if rows.error && app.isConnected}
    <div>
      <Callout tone="danger">
        This list may be out of date. {rows.error}
        {#snippet actions()}<Button size="small" onclick={() => rows.reload()}>Try again</Button>{/snippet}
      </Callout>
    </div>
  {/if}
{:else if rows.error}
  <EmptyState icon={CircleAlert} title="The {kind} could not be listed" text={rows.error}>
    <Button onclick={() => rows.reload()}>Try again</Button>
  </EmptyState>
{:else if rows.total === null}
  <EmptyState icon={Disc} title="Opening your library" text="Your {kind} will be here in a moment." />
{:else if search || app.preferences.filter !== 'all'}
  <EmptyState
    icon={SearchX}
    title="No {kind} match"
    text={search
      ? `Nothing here has “${search}” in its title, artist, album or file name. Try fewer words.`
      : 'Nothing in your library falls under this filter.'}
  >
    <Button onclick={showAll}>Show all {kind}</Button>
  </EmptyState>
{:else if app.library.isScanning}
  <EmptyState icon={Disc} title="Finding your music" text="Your {kind} appear here as they are found." />
{:else}
  <EmptyState
    icon={Disc}
    title="No music yet"
    text="No music was found in your folders. {leftOutCount > 0
      ? leftOutInWords(leftOutCount)
      : 'Add one that holds music, or scan again.'}"
  >
    {#if leftOutCount > 0}<Button onclick={() => app.navigation.go({ page: 'folders' })}>See why</Button>{/if}
    <Button variant="primary" onclick={() => pickAndAddFolders(app)}>Add another folder</Button>
    <Button onclick={() => app.attempt('folders.rescan', {})}>Scan again</Button>
  </EmptyState>
{/if}

<style>
  div {
    padding: 4px var(--gutter);
  }
</style>
