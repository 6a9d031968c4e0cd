<!-- @component The round button on a cover or beside a track, if some action asks for that place. -->
<script lang="ts">
  import type { ComponentProps } from 'svelte';
  import type { Subject } from './action.ts';
  import { actionsFor, perform } from './all.ts';
  import Button from '../primitives/Button.svelte';
  import { getApp } from '../state/context.ts';

  const { subject, ...look }: { subject: Subject } & ComponentProps<typeof Button> = $props();
  const app = getApp();
  const action = $derived(actionsFor(subject, app).find(({ onArtwork }) => onArtwork));
</script>

{#if action}
  <Button icon={action.icon} label={action.label} {...look} onclick={() => perform(action, subject, app)} />
{/if}
