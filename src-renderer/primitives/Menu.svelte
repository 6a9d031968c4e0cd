<script lang="ts">
  import { DropdownMenu } from 'bits-ui';
  import type { OpenMenu } from '../state/menus.svelte.ts';

  /** With less room than this under its button, a menu opens beside it, where it can slide up rather than scroll. */
  const ROOM_PX = 480;

  const { menu, onclose }: { menu: OpenMenu; onclose: () => void } = $props();
</script>

<DropdownMenu.Root bind:open={() => true, onclose}>
  <DropdownMenu.Portal>
    <DropdownMenu.Content
      aria-label="Actions"
      side={menu.anchor.height === 0 || innerHeight - menu.anchor.bottom < ROOM_PX ? 'right' : 'bottom'}
      align="start"
      sideOffset={4}
      collisionPadding={8}
      preventScroll={false}
      customAnchor={{ getBoundingClientRect: () => menu.anchor }}
      onCloseAutoFocus={(event) => event.preventDefault()}
    >
      {#snippet child({ wrapperProps, props })}
        <div {...wrapperProps}>
          <div {...props} class="menu" role="menu" tabindex="0">
            {#each menu.entries as entry, index (index)}
              {#if entry === 'separator'}
                <DropdownMenu.Separator role="separator" />
              {:else}
                <DropdownMenu.Item onSelect={entry.run} class="row">
                  {#if entry.icon}<entry.icon size={15} />{/if}
                  {entry.label}
                </DropdownMenu.Item>
              {/if}
            {/each}
          </div>
        </div>
      {/snippet}
    </DropdownMenu.Content>
  </DropdownMenu.Portal>
</DropdownMenu.Root>

<style>
  .menu {
    z-index: 30;
    min-width: 210px;
    max-height: var(--bits-floating-available-height);
    padding: 5px;
    overflow: auto;
    border-radius: 12px;
    outline: none;
    background: var(--surface);
    box-shadow: var(--shadow-float);
    animation: appear 80ms;
  }
  .menu :global([role='menuitem']) {
    gap: 10px;
    height: 30px;
    padding: 0 14px 0 10px;
    border-radius: var(--radius-small);
    outline: none;
    cursor: default;
  }
  .menu :global(svg) {
    color: var(--text-soft);
  }
  .menu :global([data-highlighted]) {
    background: var(--accent-soft);
  }
  .menu :global([role='separator']) {
    margin: 4px 10px;
    border-top: 1px solid var(--line);
  }
</style>
