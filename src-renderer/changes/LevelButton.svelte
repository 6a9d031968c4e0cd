<!-- @component The one clear action: levels every track that needs it. -->
<script lang="ts">
  import { perform, TO_LEVEL } from '../actions/action.ts';
  import { level } from './actions.ts';
  import Button from '../primitives/Button.svelte';
  import { getApp } from '../state/context.ts';
  import { counted } from '../text/numbers.ts';

  const { size = 'medium' }: { size?: 'medium' | 'large' } = $props();
  const app = getApp();
  const count = $derived(app.library.overview?.tracks.toLevel ?? 0);
</script>

{#if count > 0}
  <Button
    variant="primary"
    {size}
    icon={level.icon}
    disabled={app.changesUnderWay.size > 0}
    onclick={() => perform(level, TO_LEVEL, app)}
  >
    Level {counted(count, 'track')}
  </Button>
{/if}
