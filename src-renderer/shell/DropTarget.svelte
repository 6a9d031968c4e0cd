<!-- @component Makes the whole window take dropped folders. -->
<script lang="ts">
  import FolderDown from '@lucide/svelte/icons/folder-down';
  import { addDropped } from '../library/folders/actions.ts';
  import { getApp } from '../state/context.ts';

  const app = getApp();
  /** A child's dragenter fires before its parent's dragleave, so the drag is over only when the counts are equal. */
  let depth = $state(0);

  function forFiles(handle: (files: FileList) => void): (event: DragEvent) => void {
    return (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      handle(event.dataTransfer.files);
    };
  }

  function drop(files: FileList): void {
    depth = 0;
    void addDropped(app, [...files]);
  }
</script>

<svelte:window
  ondragenter={forFiles(() => depth++)}
  ondragleave={forFiles(() => depth--)}
  ondragover={forFiles(() => {})}
  ondrop={forFiles(drop)}
/>

{#if depth > 0}
  <div>
    <FolderDown size={44} strokeWidth={1.3} />
    <h2>Drop to add to your library</h2>
  </div>
{/if}

<style>
  div {
    position: fixed;
    inset: 12px;
    z-index: 40;
    display: grid;
    place-content: center;
    justify-items: center;
    gap: 14px;
    border: 2px dashed var(--accent);
    border-radius: var(--radius-large);
    background: color-mix(in srgb, var(--accent-soft) 94%, transparent);
    color: var(--accent);
    pointer-events: none;
    animation: appear var(--quick);
  }
</style>
