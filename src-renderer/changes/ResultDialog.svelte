<script lang="ts">
  import Undo from '@lucide/svelte/icons/undo-2';
  import type { BatchResult } from '../../src-shared/commands/changes.ts';
  import FileResults from './FileResults.svelte';
  import Button from '../primitives/Button.svelte';
  import Dialog from '../primitives/Dialog.svelte';
  import type { DialogProps } from '../state/dialogs.svelte.ts';
  import { resultSummary, type ChangeKind } from './words.ts';

  interface Props extends DialogProps {
    kind: ChangeKind;
    result: BatchResult;
    onundo?: () => void;
  }

  const { kind, result, onundo, onclose }: Props = $props();

  function undo(): void {
    onundo?.();
    onclose();
  }
</script>

<Dialog title="What happened" description={resultSummary(kind, result)} widthPx={680} {onclose}>
  <FileResults {result} />
  {#snippet footer()}
    {#if onundo}<Button icon={Undo} onclick={undo}>Undo</Button>{/if}
    <Button variant="primary" onclick={() => onclose()}>Done</Button>
  {/snippet}
</Dialog>
