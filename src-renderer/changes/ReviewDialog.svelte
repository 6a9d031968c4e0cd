<script lang="ts">
  import { onDestroy } from 'svelte';
  import type { BatchResult } from '../../src-shared/commands/changes.ts';
  import type { Activity } from '../../src-shared/events.ts';
  import { progressText } from '../shell/activity-words.ts';
  import { sendChange, type ChangeRequest } from './change-request.ts';
  import ResultNotes from './ResultNotes.svelte';
  import ReviewBody from './ReviewBody.svelte';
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
  let isClosed = false;
  const plan = new Resource(async () => {
    const result = await sendChange(app.bridge, request, { dryRun: true });
    if (isClosed) forget(result);
    return result;
  });
  const { verb, meaning, needless } = $derived(CHANGE_WORDS[request.kind]);
  /** Going ahead after a review that was stopped early would write more than was shown. */
  const count = $derived(plan.value && !plan.value.cancelled ? plan.value.counts.planned : 0);

  const isOwn = ({ id, dryRun }: Activity): boolean => dryRun && !earlierIds.includes(id);
  const activity = $derived(app.library.activities.find(isOwn));
  const waiting = $derived(
    activity?.phase === 'measuring'
      ? `Measuring first: ${progressText(activity)}. Nothing is written yet.`
      : 'Working out what would change. Nothing is written yet.',
  );

  /** Asks the engine for its activities, since the event that announces a new review may not have arrived yet. */
  async function cancelReview(): Promise<void> {
    const activities = await app.bridge.call('activities.list', {});
    const review = activities.find(isOwn);
    if (review) await app.bridge.call('activities.cancel', { id: review.id });
  }

  /** If this fails, the engine lets go of the review when others follow it. */
  function forget({ summary }: BatchResult): void {
    if (summary) app.bridge.call('review.close', { id: summary.id }).catch(() => {});
  }

  // Working out a large review takes minutes, which are wasted once nobody waits for it.
  onDestroy(() => {
    isClosed = true;
    if (plan.value) forget(plan.value);
    else if (!plan.error) void app.toasts.attempt(cancelReview());
  });
</script>

<Dialog title="{verb} {name}" description={meaning} widthPx={780} {onclose}>
  <Loaded resource={plan} {waiting} fraction={activity?.fraction}>
    {#snippet children({ cancelled, counts, summary, leftOut = [] })}
      {#if cancelled || !summary}
        <Callout>The review was stopped early. Close it and start again to see every file.</Callout>
      {:else if counts.planned + counts.skipped + counts.failed + leftOut.length === 0}
        <div class="stack">
          <ResultNotes notes={summary.notes} />
          <Callout>{needless}</Callout>
        </div>
      {:else}
        <ReviewBody
          {request}
          {summary}
          {leftOut}
          onwriteanyway={() => onclose({ unfinished: summary.unfinishedPaths })}
        />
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
