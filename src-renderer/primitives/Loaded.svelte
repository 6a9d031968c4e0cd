<!-- @component Shows a resource's value, or that it is on its way, or why it did not come. -->
<script lang="ts" generics="Value">
  import type { Snippet } from 'svelte';
  import type { Resource } from '../state/resource.svelte.ts';
  import Button from './Button.svelte';
  import Callout from './Callout.svelte';
  import Progress from './Progress.svelte';

  interface Props {
    resource: Resource<Value>;
    waiting: string;
    /** How much of the wait is over, if that is known. */
    fraction?: number | null;
    children: Snippet<[Value]>;
  }

  const { resource, waiting, fraction = null, children }: Props = $props();
</script>

{#if resource.value !== undefined}
  {@render children(resource.value)}
{:else if resource.error}
  <Callout tone="danger">
    {resource.error}
    {#snippet actions()}<Button size="small" onclick={() => resource.retry()}>Try again</Button>{/snippet}
  </Callout>
{:else}
  <div class="stack">
    <p class="soft">{waiting}</p>
    <Progress label={waiting} {fraction} />
  </div>
{/if}

<style>
  div {
    padding: 12px 0;
    animation: appear 200ms 150ms backwards;
  }
</style>
