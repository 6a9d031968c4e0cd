<script lang="ts">
  import Undo from '@lucide/svelte/icons/undo-2';
  import type { BatchResult } from '../../src-shared/commands/changes.ts';
  import { unfinishedPaths } from './change-request.ts';
  import FileResults from './FileResults.svelte';
  import ResultNotes from './ResultNotes.svelte';
  import Button from '../primitives/Button.svelte';
  import Dialog from '../primitives/Dialog.svelte';
  import type { DialogProps } from '../state/dialogs.svelte.ts';
  import { resultSummary, type ChangeKind } from './words.ts';

  interface Props extends DialogProps {
    kind: ChangeKind;
    result: BatchResult;
    onundo?: () => void;
    onwriteanyway?: () => void;
  }

  const { kind, result, onundo, onwriteanyway, onclose }: Props = $props();

  function closeAnd(next?: () => void): void {
    next?.();
    onclose();
  }
</script>

<Dialog title="What happened" description={resultSummary(kind, result)} widthPx={680} {onclose}>
  <div class="stack">
    <ResultNotes
      notes={result.notes}
      unfinishedCount={unfinishedPaths(result).length}
      onwriteanyway={() => closeAnd(onwriteanyway)}
    />
    <div><FileResults {result} /></div>
  </div>
  {#snippet footer()}
    {#if onundo}<Button icon={Undo} onclick={() => closeAnd(onundo)}>Undo</Button>{/if}
    <Button variant="primary" onclick={() => onclose()}>Done</Button>
  {/snippet}
</Dialog>
