<!-- @component What has moved a gain away from the target: clip protection, or the user. -->
<script lang="ts">
  import type { Scope } from '../actions/action.ts';
  import OffsetDialog from './OffsetDialog.svelte';
  import Button from '../primitives/Button.svelte';
  import Callout from '../primitives/Callout.svelte';
  import { getApp } from '../state/context.ts';
  import { amountText, gainText } from '../text/numbers.ts';

  const { scope }: { scope: Scope } = $props();
  const app = getApp();
  const item = $derived(scope.track ?? scope.album);
</script>

<!-- A gain that clips although it was held back gets ClipWarning, which this note would seem to contradict. -->
{#if item?.gain?.limitedByDb && !item.gain.clipsByDb}
  <Callout>
    Held back by {amountText(item.gain.limitedByDb)} to keep its peaks from clipping, so it plays that much below the target.
  </Callout>
{/if}
{#if item?.offsetDb}
  <Callout>
    You have adjusted its gain by {gainText(item.offsetDb)}.
    {#snippet actions()}
      <Button size="small" onclick={() => app.dialogs.open(OffsetDialog, { scope })}>Change…</Button>
    {/snippet}
  </Callout>
{/if}
