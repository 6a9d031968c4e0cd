<!-- @component The round button on a cover or beside a track, if some action asks for that place. -->
<script lang="ts">
  import type { ComponentProps } from 'svelte';
  import { perform, type Scope } from './action.ts';
  import { actionsFor } from './all.ts';
  import Button from '../primitives/Button.svelte';
  import { getApp } from '../state/context.ts';

  const { scope, ...look }: { scope: Scope } & ComponentProps<typeof Button> = $props();
  const app = getApp();
  const action = $derived(actionsFor(scope, app).find(({ onArtwork }) => onArtwork));
</script>

{#if action}
  <Button icon={action.icon} label={action.label} {...look} onclick={() => perform(action, scope, app)} />
{/if}
