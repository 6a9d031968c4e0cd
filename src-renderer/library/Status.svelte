<script lang="ts">
  import Ban from '@lucide/svelte/icons/ban';
  import Check from '@lucide/svelte/icons/circle-check';
  import Dashed from '@lucide/svelte/icons/circle-dashed';
  import CircleX from '@lucide/svelte/icons/circle-x';
  import Hourglass from '@lucide/svelte/icons/hourglass';
  import Refresh from '@lucide/svelte/icons/refresh-cw';
  import Unplug from '@lucide/svelte/icons/unplug';
  import { FILTER_NAMES, type Condition } from './status.ts';

  const ICONS = {
    upToDate: Check,
    untagged: Dashed,
    needsUpdate: Refresh,
    offline: Unplug,
    failed: CircleX,
    noGain: Ban,
    measuring: Hourglass,
  };
  const NAMES = { ...FILTER_NAMES, offline: 'Offline', failed: 'Failed', measuring: 'Waiting', noGain: 'No gain' };

  const { condition, isTerse = false }: { condition: Condition; isTerse?: boolean } = $props();
  const Glyph = $derived(ICONS[condition]);
</script>

<span class={['status', 'small', condition]} title={NAMES[condition]}>
  <Glyph size={14} /><span class={isTerse ? 'unseen' : 'truncate'}>{NAMES[condition]}</span>
</span>

<style>
  .status {
    display: inline-flex;
    align-items: center;
    gap: 4px;
    min-width: 0;
    max-width: 100%;
    color: var(--text-soft);
    vertical-align: middle;
  }
  .upToDate {
    color: var(--accent);
  }
  .failed {
    color: var(--danger);
  }
</style>
