<!-- @component Chooses among the folders of the machine that the engine runs on, which a browser's own picker cannot. -->
<script lang="ts">
  import ArrowUp from '@lucide/svelte/icons/arrow-up';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import Folder from '@lucide/svelte/icons/folder';
  import type { FolderListing } from '../../../src-shared/views.ts';
  import Button from '../../primitives/Button.svelte';
  import Callout from '../../primitives/Callout.svelte';
  import Dialog from '../../primitives/Dialog.svelte';
  import { getApp } from '../../state/context.ts';
  import type { DialogProps } from '../../state/dialogs.svelte.ts';
  import { messageOf } from '../../state/toasts.svelte.ts';

  const WORDS = {
    library: { title: 'Add a folder', confirm: 'Add this folder' },
    exclude: { title: 'Leave a folder out', confirm: 'Exclude this folder' },
    export: { title: 'Choose a folder', confirm: 'Choose this folder' },
  };

  const { purpose, onclose }: { purpose: keyof typeof WORDS } & DialogProps<string> = $props();
  const { bridge } = getApp();
  let listing = $state.raw<FolderListing>();
  let typed = $state('');
  let error = $state<string | null>(null);
  let folderList = $state<HTMLElement>();
  let latestTurn = 0;

  /** Gives the folder's full path if it could be opened. A late answer never overwrites what has been typed since. */
  async function open(path?: string): Promise<string | undefined> {
    const turn = ++latestTurn;
    const typedBefore = typed;
    const answer = await bridge.call('folders.browse', { path: path || undefined }).catch(messageOf);
    if (turn !== latestTurn) return undefined;
    error = typeof answer === 'string' ? answer : null;
    if (typeof answer === 'string') return undefined;
    listing = answer;
    if (typed === typedBefore) typed = answer.path;
    folderList?.scrollTo(0, 0);
    return answer.path;
  }

  async function choose(): Promise<void> {
    const path = await open(typed);
    if (path) onclose(path);
  }

  function enter(path: string): void {
    // The button that was pressed is about to be removed, and would take the focus with it.
    folderList?.focus();
    void open(path);
  }

  void open();
</script>

<Dialog
  title={WORDS[purpose].title}
  description="These are the folders of the computer that runs Evengain."
  widthPx={620}
  {onclose}
>
  <div class="chooser stack">
    <div class="row">
      <Button
        icon={ArrowUp}
        label="Up one folder"
        disabled={!listing?.parent}
        onclick={() => open(listing?.parent ?? '')}
      />
      <input
        class="control"
        aria-label="Path"
        spellcheck="false"
        data-autofocus
        bind:value={typed}
        onkeydown={(event) => event.key === 'Enter' && open(typed)}
      />
    </div>
    {#if error}<Callout tone="danger">{error}</Callout>{/if}
    <div class="panes">
      <div class="places" role="group" aria-label="Places">
        {#each listing?.places ?? [] as { name, path }, index (index)}
          <button class="row soft" title={path} onclick={() => open(path)}><span class="truncate">{name}</span></button>
        {/each}
      </div>
      <div class="folders" role="group" aria-label="Folders" tabindex="-1" bind:this={folderList}>
        {#each listing?.folders ?? [] as { name, path } (path)}
          <button class="row" onclick={() => enter(path)}>
            <Folder size={16} /><bdi class="truncate">{name}</bdi><ChevronRight size={14} />
          </button>
        {:else}
          {#if listing}<p class="soft">There are no folders inside this one.</p>{/if}
        {/each}
      </div>
    </div>
  </div>
  {#snippet footer()}
    <Button onclick={() => onclose()}>Cancel</Button>
    <Button variant="primary" disabled={typed === ''} onclick={choose}>{WORDS[purpose].confirm}</Button>
  {/snippet}
</Dialog>

<style>
  .chooser {
    gap: 12px;
  }
  input {
    flex: 1;
  }
  .panes {
    display: grid;
    grid-template: min(300px, 42vh) / 130px minmax(0, 1fr);
    overflow: hidden;
    border: 1px solid var(--line);
    border-radius: var(--radius);
  }
  .panes > div {
    padding: 5px;
    overflow: auto;
    outline: none;
  }
  .places {
    background: var(--page);
  }
  button {
    width: 100%;
    height: 32px;
    padding: 0 10px;
    border-radius: var(--radius-small);
    outline-offset: -2px;
  }
  button:hover {
    background: var(--hover);
  }
  button :global(svg) {
    color: var(--text-soft);
  }
  bdi {
    flex: 1;
    text-align: left;
  }
  p {
    padding: 6px 10px;
  }
</style>
