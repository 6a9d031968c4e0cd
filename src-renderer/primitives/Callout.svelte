<script lang="ts">
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import Info from '@lucide/svelte/icons/info';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import type { Snippet } from 'svelte';

  interface Props {
    tone?: 'info' | 'warning' | 'danger';
    children: Snippet;
    actions?: Snippet;
  }

  const { tone = 'info', children, actions }: Props = $props();
  const Glyph = $derived({ info: Info, warning: TriangleAlert, danger: CircleAlert }[tone]);
</script>

<div class={['callout', tone]} role={tone === 'danger' ? 'alert' : undefined}>
  <p><Glyph size={17} /><span>{@render children()}</span></p>
  {#if actions}<div class="row">{@render actions()}</div>{/if}
</div>

<style>
  .callout {
    --tone: var(--text-soft);
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 8px 16px;
    padding: 11px 16px;
    border-radius: var(--radius);
    background: var(--sunken);
  }
  .warning {
    --tone: var(--warning);
    background: var(--warning-soft);
  }
  .danger {
    --tone: var(--danger);
    background: var(--danger-soft);
  }
  p {
    display: flex;
    flex: 1 1 300px;
    gap: 11px;
    overflow-wrap: anywhere;
  }
  p :global(svg) {
    margin-top: 2px;
    color: var(--tone);
  }
  .row {
    flex-wrap: wrap;
    margin-left: 28px;
  }
</style>
