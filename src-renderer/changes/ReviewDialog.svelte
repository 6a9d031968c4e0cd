<script lang="ts">
  import { onDestroy } from 'svelte';
  import { sendChange, unfinishedPaths, type ChangeRequest } from './change-request.ts';
  import FileResults from './FileResults.svelte';
  import ResultNotes from './ResultNotes.svelte';
  import Button from '../primitives/Button.svelte';
  import Callout from '../primitives/Callout.svelte';
  import Dialog from '../primitives/Dialog.svelte';
  import Loaded from '../primitives/Loaded.svelte';
  import { getApp } from '../state/context.ts';
  import type { DialogProps } from '../state/dialogs.svelte.ts';
  import { Resource } from '../state/resource.svelte.ts';
  import { CHANGE_WORDS } from './words.ts';
  import { counted } from '../text/numbers.ts';

  /** Go ahead as shown, or with the files that were skipped because they may still be arriving. */
  type Answer = 'write' | { unfinished: string[] };

  const { request, name, onclose }: { request: ChangeRequest; name: string } & DialogProps<Answer> = $props();
  const app = getApp();
  const earlierIds = app.library.activities.map(({ id }) => id);
  const plan = new Resource(() => sendChange(app.bridge, request, { dryRun: true }));
  const { verb, meaning, needless } = $derived(CHANGE_WORDS[request.kind]);
  /** Going ahead after a review that was stopped early would write more than was shown. */
  const count = $derived(plan.value && !plan.value.cancelled ? plan.value.counts.planned : 0);

  /** Asks the engine for its activities, since the event that announces a new review may not have arrived yet. */
  async function cancelReview(): Promise<void> {
    const activities = await app.bridge.call('activities.list', {});
    const review = activities.find(({ id, dryRun }) => dryRun && !earlierIds.includes(id));
    if (review) await app.bridge.call('activities.cancel', { id: review.id });
  }

  // Working out a large review takes minutes, which are wasted once nobody waits for it.
  onDestroy(() => {
    if (!plan.value && !plan.error) void app.toasts.attempt(cancelReview());
  });
</script>

<Dialog title="{verb} {name}" description={meaning} widthPx={680} {onclose}>
  <Loaded resource={plan} waiting="Working out what would change. Nothing is written yet.">
    {#snippet children(result)}
      <ResultNotes {result} onwriteanyway={() => onclose({ unfinished: unfinishedPaths(result) })} />
      {#if result.cancelled}
        <Callout>The review was stopped early. Close it and start again to see every file.</Callout>
      {:else if result.counts.planned + result.counts.skipped + result.counts.failed === 0 && !result.leftOut?.length}
        <Callout>{needless}</Callout>
      {:else}
        <FileResults {result} />
      {/if}
    {/snippet}
  </Loaded>
  {#snippet footer()}
    <Button onclick={() => onclose()}>Cancel</Button>
    {#if count > 0}
      <Button variant="primary" onclick={() => onclose('write')}>{verb} {counted(count, 'track')}</Button>
    {/if}
  {/snippet}
</Dialog>
