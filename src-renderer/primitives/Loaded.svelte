<!-- @component Shows a resource's value, or that it is on its way, or why it did not come. -->
<script lang="ts" generics="Value">
  import type { Snippet } from 'svelte';
  import type { Resource } from '../state/resource.svelte.ts';
  import Button from './Button.svelte';
  import Callout from './Callout.svelte';
  import Progress from './Progress.svelte';

  const { resource, waiting, children }: { resource: Resource<Value>; waiting: string; children: Snippet<[Value]> } =
    $props();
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
    <Progress label={waiting} fraction={null} />
  </div>
{/if}

<style>
  div {
    padding: 12px 0;
    animation: appear 200ms 150ms backwards;
  }
</style>
