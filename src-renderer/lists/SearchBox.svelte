<script lang="ts">
  import Search from '@lucide/svelte/icons/search';
  import X from '@lucide/svelte/icons/x';
  import { SEARCH_BOX_ID } from '../shell/menu-actions.ts';
  import Button from '../primitives/Button.svelte';

  let { value = $bindable(), label }: { value: string; label: string } = $props();

  function onkeydown(event: KeyboardEvent): void {
    if (event.isComposing) return;
    if (event.key === 'Escape') value = '';
    if (event.key !== 'ArrowDown') return;
    event.preventDefault();
    document.querySelector<HTMLElement>('[role=grid]')?.focus({ preventScroll: true });
  }
</script>

<search class="row">
  <Search size={15} />
  <input
    id={SEARCH_BOX_ID}
    type="search"
    aria-label={label}
    placeholder={label}
    maxlength="500"
    autocomplete="off"
    spellcheck="false"
    bind:value
    {onkeydown}
  />
  {#if value}<Button variant="quiet" size="small" icon={X} label="Clear search" onclick={() => (value = '')} />{/if}
</search>

<style>
  search {
    flex: 0 1 280px;
    min-width: 120px;
    height: 34px;
    padding: 0 3px 0 13px;
    border-radius: 17px;
    background: var(--sunken);
    color: var(--text-soft);
  }
  search:has(input:focus) {
    outline: 2px solid var(--accent);
    outline-offset: -1px;
  }
  input {
    width: 100%;
    height: 100%;
    padding: 0;
    border: 0;
    outline: none;
    background: none;
    color: var(--text);
  }
  input::-webkit-search-cancel-button {
    display: none;
  }
</style>
