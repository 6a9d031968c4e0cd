<script lang="ts">
  import ChevronLeft from '@lucide/svelte/icons/chevron-left';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import Button from './Button.svelte';
  import { countText } from '../text/numbers.ts';

  let { offset = $bindable(), limit, total }: { offset: number; limit: number; total: number } = $props();

  $effect(() => {
    if (offset >= total) offset = 0;
  });
</script>

{#if total > limit}
  <div class="row">
    <Button icon={ChevronLeft} label="Previous page" disabled={offset === 0} onclick={() => (offset -= limit)} />
    <Button
      icon={ChevronRight}
      label="Next page"
      disabled={offset + limit >= total}
      onclick={() => (offset += limit)}
    />
    <span class="soft figures">
      {countText(offset + 1)}–{countText(Math.min(total, offset + limit))} of {countText(total)}
    </span>
  </div>
{/if}
