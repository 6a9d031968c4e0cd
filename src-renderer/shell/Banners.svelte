<script lang="ts">
  import Button from '../primitives/Button.svelte';
  import Callout from '../primitives/Callout.svelte';
  import { getApp } from '../state/context.ts';

  const app = getApp();
</script>

<div class="banners" aria-live="polite">
  {#if !app.isConnected}
    <Callout tone="danger">
      <strong>The connection to Evengain is lost.</strong> Your files are safe. If it was stopped, start it again and open
      the address that it prints.
    </Callout>
  {/if}
  {#each app.library.notices as { id, message } (id)}
    <Callout tone="warning">
      {message}
      {#snippet actions()}
        <Button size="small" onclick={() => app.attempt('notices.dismiss', { id })}>Dismiss</Button>
      {/snippet}
    </Callout>
  {/each}
</div>

<style>
  .banners {
    display: grid;
    flex: none;
    gap: 8px;
    max-height: 35%;
    overflow: auto;
  }
  .banners:has(:global(*)) {
    padding: 16px var(--gutter) 0;
  }
</style>
