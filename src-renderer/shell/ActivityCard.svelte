<script lang="ts">
  import Pause from '@lucide/svelte/icons/pause';
  import Play from '@lucide/svelte/icons/play';
  import X from '@lucide/svelte/icons/x';
  import type { Activity } from '../../src-shared/events.ts';
  import Button from '../primitives/Button.svelte';
  import Progress from '../primitives/Progress.svelte';
  import { getApp } from '../state/context.ts';
  import { spanText } from '../text/numbers.ts';
  import { baseName } from '../text/paths.ts';
  import { activityTitle, isStandingBack, progressText } from './activity-words.ts';

  const { activity }: { activity: Activity } = $props();
  const app = getApp();
  const { id, paused, cancelling, secondsLeft, currentPath } = $derived(activity);
  const doing = $derived(activityTitle(activity));
  const outlook = $derived.by(() => {
    if (paused) return doing;
    if (isStandingBack(activity, app.library.activities)) return 'Waiting its turn';
    return secondsLeft === null ? baseName(currentPath ?? '') : `About ${spanText(secondsLeft)} left`;
  });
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
    <p class="count">{progressText(activity)}</p>
    <p class="truncate" title={currentPath}>{outlook}&nbsp;</p>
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
  .count {
    font-variant-numeric: tabular-nums;
  }
  strong {
    flex: 1;
  }
</style>
