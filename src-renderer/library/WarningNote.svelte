<script lang="ts">
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import type { Warning } from './status.ts';

  const { warning }: { warning: Warning } = $props();
</script>

<span class={['note', 'small', warning.tone === 'info' ? 'soft' : `tone-${warning.tone}`]} title={warning.text}>
  {#if warning.tone !== 'info'}<TriangleAlert size={13} />{/if}
  <span class="truncate">{warning.text}</span>
</span>

<style>
  .note {
    display: inline-flex;
    align-items: center;
    gap: 4px;
    min-width: 13px;
  }
</style>
