<script lang="ts">
  import type { Snippet } from 'svelte';

  const { title, lead, children }: { title: string; lead: string; children: Snippet } = $props();
</script>

<section class="card stack" aria-label={title}>
  <header>
    <h2>{title}</h2>
    <p class="soft">{lead}</p>
  </header>
  {@render children()}
</section>

<style>
  section {
    align-content: start;
    padding: 20px 24px 22px;
  }
  header {
    display: grid;
    gap: 4px;
  }
</style>
