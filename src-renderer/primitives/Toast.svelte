<script lang="ts">
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import Info from '@lucide/svelte/icons/info';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import X from '@lucide/svelte/icons/x';
  import type { Toast } from '../state/toasts.svelte.ts';
  import Button from './Button.svelte';

  const { toast, onclose }: { toast: Toast; onclose: () => void } = $props();
  const tone = $derived(toast.tone ?? 'success');
  const Glyph = $derived({ success: CircleCheck, info: Info, warning: TriangleAlert, danger: CircleAlert }[tone]);

  function choose(run: () => unknown): void {
    onclose();
    run();
  }
</script>

<div class={['toast', 'row', tone, { noted: toast.note }]} role={tone === 'danger' ? 'alert' : 'status'}>
  <span class="glyph row"><Glyph size={18} /></span>
  <p>{toast.message}</p>
  {#each toast.actions ?? [] as action (action.label)}
    <Button size="small" onclick={() => choose(action.run)}>{action.label}</Button>
  {/each}
  <Button variant="quiet" size="small" icon={X} label="Dismiss" onclick={onclose} />
  {#if toast.note}<p class="note small">{toast.note}</p>{/if}
</div>

<style>
  .toast {
    max-width: min(100%, 600px);
    padding: 10px 10px 10px 16px;
    border-radius: 14px;
    background: var(--surface);
    box-shadow: var(--shadow-float);
    pointer-events: auto;
    animation: rise 200ms ease;
  }
  p {
    margin: 0 8px 0 3px;
    overflow-wrap: anywhere;
  }
  .noted {
    flex-wrap: wrap;
  }
  .noted p {
    flex: 1;
  }
  .noted .note {
    flex-basis: 100%;
    margin-left: 29px;
  }
  .glyph {
    color: var(--accent);
  }
  .warning .glyph {
    color: var(--warning);
  }
  .danger .glyph {
    color: var(--danger);
  }
</style>
