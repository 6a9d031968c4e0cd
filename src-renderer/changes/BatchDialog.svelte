<script lang="ts">
  import FileList from './FileList.svelte';
  import Dialog from '../primitives/Dialog.svelte';
  import Loaded from '../primitives/Loaded.svelte';
  import Pager from '../primitives/Pager.svelte';
  import { getApp } from '../state/context.ts';
  import type { DialogProps } from '../state/dialogs.svelte.ts';
  import { Resource } from '../state/resource.svelte.ts';

  const LIMIT = 50;

  const { batch, title, time, onclose }: { batch: number; title: string; time: string } & DialogProps = $props();
  const { bridge } = getApp();
  let offset = $state(0);
  const files = new Resource(() => bridge.call('history.files', { batch, offset, limit: LIMIT }));
</script>

<Dialog {title} description={time} widthPx={680} {onclose}>
  <Loaded resource={files} waiting="Reading the history…">
    {#snippet children({ rows })}
      <FileList files={rows.map((file) => ({ ...file, verdict: file.undone ? 'Undone' : '' }))} />
    {/snippet}
  </Loaded>
  {#snippet footer()}
    {#if files.value}<Pager bind:offset limit={LIMIT} total={files.value.total} />{/if}
  {/snippet}
</Dialog>
