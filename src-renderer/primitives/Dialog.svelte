<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { Dialog } from 'bits-ui';
  import type { Snippet } from 'svelte';
  import Button from './Button.svelte';

  interface Props {
    title: string;
    description?: string;
    widthPx?: number;
    onclose: () => void;
    children?: Snippet;
    footer?: Snippet;
  }

  const { title, description, widthPx = 480, onclose, children, footer }: Props = $props();
  let panel = $state<HTMLElement>();

  /** The first button could be one that writes to files, so focus starts on the panel unless a part asks for it. */
  function focusFirst(event: Event): void {
    event.preventDefault();
    (panel?.querySelector<HTMLElement>('[data-autofocus]') ?? panel)?.focus();
  }
</script>

<Dialog.Root bind:open={() => true, () => onclose()}>
  <Dialog.Portal>
    <div class="backdrop">
      <Dialog.Content preventScroll={false} onOpenAutoFocus={focusFirst}>
        {#snippet child({ props })}
          <div {...props} class="panel" style:width="{widthPx}px" bind:this={panel}>
            <div class="heading">
              <Dialog.Title>
                {#snippet child({ props })}<h2 {...props} class="two-lines">{title}</h2>{/snippet}
              </Dialog.Title>
              {#if description}<Dialog.Description class="soft">{description}</Dialog.Description>{/if}
            </div>
            {#if children}
              <!-- svelte-ignore a11y_no_noninteractive_tabindex (what scrolls must be reachable by keyboard) -->
              <div class="body" tabindex="0">{@render children()}</div>
            {/if}
            {#if footer}<div class="footer row">{@render footer()}</div>{/if}
            <div class="close"><Button variant="quiet" icon={X} label="Close" onclick={() => onclose()} /></div>
          </div>
        {/snippet}
      </Dialog.Content>
    </div>
  </Dialog.Portal>
</Dialog.Root>

<style>
  .backdrop {
    position: fixed;
    inset: 0;
    z-index: 20;
    display: flex;
    align-items: center;
    justify-content: center;
    padding: 20px;
    background: var(--backdrop);
    animation: appear var(--quick);
  }
  .panel {
    position: relative;
    display: flex;
    flex-direction: column;
    max-width: 100%;
    max-height: min(100%, 860px);
    padding-bottom: 20px;
    border-radius: var(--radius-large);
    outline: none;
    background: var(--surface);
    box-shadow: var(--shadow-float);
    overflow-wrap: anywhere;
    animation: rise var(--quick);
  }
  .heading {
    display: grid;
    gap: 6px;
    padding: 24px 60px 12px 28px;
  }
  h2 {
    line-height: 1.3;
  }
  .body {
    padding: 6px 28px;
    overflow: auto;
    outline-offset: -2px;
  }
  .footer {
    flex-wrap: wrap;
    justify-content: flex-end;
    padding: 14px 28px 2px;
  }
  .close {
    position: absolute;
    top: 18px;
    right: 16px;
  }
</style>
