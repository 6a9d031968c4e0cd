<script lang="ts">
  import Pause from '@lucide/svelte/icons/pause';
  import Play from '@lucide/svelte/icons/play';
  import X from '@lucide/svelte/icons/x';
  import type { Activity, ActivityKind } from '../../src-shared/events.ts';
  import Button from '../primitives/Button.svelte';
  import Progress from '../primitives/Progress.svelte';
  import { getApp } from '../state/context.ts';
  import { counted, countText, spanText } from '../text/numbers.ts';
  import { baseName } from '../text/paths.ts';

  const WRITING: Record<ActivityKind, string> = {
    scan: 'Measuring',
    apply: 'Levelling',
    clear: 'Clearing',
    undo: 'Undoing',
    export: 'Exporting',
  };

  const { activity }: { activity: Activity } = $props();
  const app = getApp();
  const { id, kind, phase, dryRun, paused, cancelling, done, total, failed, secondsLeft, currentPath } =
    $derived(activity);
  const doing = $derived(
    dryRun ? 'Only looking' : { finding: 'Finding music', measuring: 'Measuring', writing: WRITING[kind] }[phase],
  );
</script>

<section class="card" class:automatic={activity.automatic} aria-label="Activity">
  <div class="top row">
    <strong class="truncate">{cancelling ? 'Stopping…' : paused ? 'Paused' : doing}</strong>
    <Button
      variant="quiet"
      size="small"
      icon={paused ? Play : Pause}
      label={paused ? 'Resume' : 'Pause'}
      disabled={cancelling}
      onclick={() => app.attempt('activities.pause', { id, paused: !paused })}
    />
    <Button
      variant="quiet"
      size="small"
      icon={X}
      label="Cancel"
      disabled={cancelling}
      onclick={() => app.attempt('activities.cancel', { id })}
    />
  </div>
  <Progress label={doing} fraction={activity.fraction ?? (paused ? 0 : null)} />
  <div class="soft small">
    <p class="figures truncate">
      {#if phase === 'finding'}
        {counted(Math.max(done, total), 'file')} so far
      {:else}
        {countText(done)} of {countText(total)}{failed > 0 ? `, ${countText(failed)} failed` : ''}
      {/if}
    </p>
    <p class="truncate" title={currentPath}>
      {secondsLeft === null || paused ? baseName(currentPath ?? '') : `About ${spanText(secondsLeft)} left`}&nbsp;
    </p>
  </div>
</section>

<style>
  section {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 7px;
    padding: 6px 12px 10px;
    border-radius: 12px;
    animation: appear 200ms 100ms backwards;
  }
  /* Most looks for changes on disk are over before anyone needs to know. */
  .automatic {
    animation-delay: 800ms;
  }
  .top {
    gap: 0;
    margin-right: -7px;
  }
  strong {
    flex: 1;
  }
</style>
