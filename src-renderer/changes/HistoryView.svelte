<script lang="ts">
  import History from '@lucide/svelte/icons/history';
  import BatchRow from './BatchRow.svelte';
  import Button from '../primitives/Button.svelte';
  import EmptyState from '../primitives/EmptyState.svelte';
  import Loaded from '../primitives/Loaded.svelte';
  import Pager from '../primitives/Pager.svelte';
  import { getApp } from '../state/context.ts';
  import { Resource } from '../state/resource.svelte.ts';
  import Page from '../primitives/Page.svelte';

  const LIMIT = 50;

  const app = getApp();
  let offset = $state(0);
  const batches = new Resource(() => {
    void app.library.historyVersion;
    return app.bridge.call('history.list', { offset, limit: LIMIT });
  });
</script>

<Page title="History" lead="Every change that Evengain has made to your files. Any of them can be undone.">
  <Loaded resource={batches} waiting="Reading the history…">
    {#snippet children({ rows, total })}
      {#if total === 0}
        <EmptyState
          icon={History}
          title="No changes yet"
          text="When you level some music, it is listed here with its Undo."
        >
          <Button onclick={() => app.navigation.go({ page: 'overview' })}>Go to the overview</Button>
        </EmptyState>
      {:else}
        <ul class="card" aria-label="Changes">
          {#each rows as batch (batch.id)}<BatchRow {batch} />{/each}
        </ul>
        <Pager bind:offset limit={LIMIT} {total} />
      {/if}
    {/snippet}
  </Loaded>
</Page>
