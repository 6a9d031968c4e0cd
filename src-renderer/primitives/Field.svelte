<!-- @component An option: its name and a line that explains it, with the control beside them. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  const { label, hint, children }: { label: string; hint?: string; children: Snippet } = $props();
</script>

<div class="field">
  <div class="words">
    <p class="name">{label}</p>
    {#if hint}<p class="soft small">{hint}</p>{/if}
  </div>
  <div class="row">{@render children()}</div>
</div>

<style>
  .field {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 8px 28px;
    padding: 13px 0;
  }
  :global(.field) + .field {
    border-top: 1px solid var(--line);
  }
  .words {
    flex: 1 1 180px;
  }
  .name {
    font-weight: 550;
  }
</style>
