<!-- @component What a change has to say of whole albums, and the offer to write to files that may still be arriving. -->
<script lang="ts">
  import Button from '../primitives/Button.svelte';
  import Callout from '../primitives/Callout.svelte';
  import { counted } from '../text/numbers.ts';

  /** More notes than this would push the list of files out of sight. */
  const FIRST_SHOWN = 3;
  const MORE_SHOWN = 50;

  interface Props {
    notes?: string[];
    unfinishedCount?: number;
    onwriteanyway?: () => void;
  }

  const { notes = [], unfinishedCount = 0, onwriteanyway }: Props = $props();
  let shownCount = $state(FIRST_SHOWN);
</script>

{#if notes.length + unfinishedCount > 0}
  <section aria-label="Notes">
    {#if unfinishedCount > 0}
      <Callout tone="warning">
        {counted(unfinishedCount, 'file')} may still be arriving, and {unfinishedCount === 1 ? 'is' : 'are'} skipped.
        {#snippet actions()}<Button size="small" onclick={onwriteanyway}>Write anyway…</Button>{/snippet}
      </Callout>
    {/if}
    {#each notes.slice(0, shownCount) as note, index (index)}<Callout tone="warning">{note}</Callout>{/each}
    {#if notes.length > shownCount}
      <div>
        <Button size="small" onclick={() => (shownCount += MORE_SHOWN)}>
          Show {notes.length - shownCount > MORE_SHOWN ? `${MORE_SHOWN} of` : ''}
          {counted(notes.length - shownCount, 'more note')}
        </Button>
      </div>
    {/if}
  </section>
{/if}

<style>
  section {
    display: grid;
    gap: 8px;
  }
</style>
