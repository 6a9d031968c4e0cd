<script lang="ts">
  import { onDestroy } from 'svelte';
  import type { Activity } from '../../src-shared/events.ts';
  import { sendChange, type ChangeRequest } from '../actions/change-request.ts';
  import FileResults from '../domain/FileResults.svelte';
  import Button from '../primitives/Button.svelte';
  import Callout from '../primitives/Callout.svelte';
  import Dialog from '../primitives/Dialog.svelte';
  import Loaded from '../primitives/Loaded.svelte';
  import { getApp } from '../state/context.ts';
  import type { DialogProps } from '../state/dialogs.svelte.ts';
  import { Resource } from '../state/resource.svelte.ts';
  import { CHANGE_WORDS } from '../text/changes.ts';
  import { counted } from '../text/numbers.ts';

  const { request, name, onclose }: { request: ChangeRequest; name: string } & DialogProps<true> = $props();
  const app = getApp();
  const earlierIds = app.library.activities.map(({ id }) => id);
  const plan = new Resource(() => sendChange(app.bridge, request, { dryRun: true }));
  const { verb, meaning, needless } = $derived(CHANGE_WORDS[request.kind]);
  /** Going ahead after a review that was stopped early would write more than was shown. */
  const count = $derived(plan.value && !plan.value.cancelled ? plan.value.counts.planned : 0);

  // Working out a large review takes minutes, which are wasted once nobody waits for it.
  onDestroy(() => {
    if (plan.value || app.changesUnderWay.size > 0) return;
    const isReview = ({ id, kind }: Activity): boolean =>
      !earlierIds.includes(id) && kind !== 'scan' && kind !== 'export';
    const review = app.library.activities.find(isReview);
    if (review) void app.attempt('activities.cancel', { id: review.id });
  });
</script>

<Dialog title="{verb} {name}" description={meaning} widthPx={680} {onclose}>
  <Loaded resource={plan} waiting="Working out what would change. Nothing is written yet.">
    {#snippet children(result)}
      {#if result.cancelled}
        <Callout>The review was stopped early. Close it and start again to see every file.</Callout>
      {:else if result.counts.planned + result.counts.skipped + result.counts.failed === 0}
        <Callout>{needless}</Callout>
      {:else}
        <FileResults {result} />
      {/if}
    {/snippet}
  </Loaded>
  {#snippet footer()}
    <Button onclick={() => onclose()}>Cancel</Button>
    {#if count > 0}
      <Button variant="primary" onclick={() => onclose(true)}>{verb} {counted(count, 'track')}</Button>
    {/if}
  {/snippet}
</Dialog>
