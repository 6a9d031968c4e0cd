<!-- @component After a scan was stopped: how much is not measured, and the way to go on. -->
<script lang="ts">
  import Button from '../primitives/Button.svelte';
  import { getApp } from '../state/context.ts';
  import { counted } from '../text/numbers.ts';

  const app = getApp();
  const count = $derived(app.library.overview?.tracks.measuring ?? 0);
</script>

{#if count > 0 && !app.library.isMeasuring}
  <section class="card" aria-label="Not measured">
    <p class="soft small">
      {counted(count, 'track')}
      {count === 1 ? 'is' : 'are'} not measured yet.
      {#if app.library.folders.some(({ offline }) => offline)}Those on a drive that is offline wait for it.{/if}
    </p>
    <Button size="small" onclick={() => app.attempt('folders.rescan', {})}>Go on measuring</Button>
  </section>
{/if}

<style>
  section {
    display: grid;
    gap: 8px;
    padding: 10px 12px 12px;
    border-radius: 12px;
    /* The last counts of a scan arrive just after its end, and a stopped one goes on by itself soon after a start. */
    animation: appear 200ms 800ms backwards;
  }
</style>
