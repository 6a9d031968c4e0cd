<script lang="ts">
  import type { ExportResult } from '../../src-shared/commands/export.ts';
  import FileResults from '../changes/FileResults.svelte';
  import Button from '../primitives/Button.svelte';
  import Dialog from '../primitives/Dialog.svelte';
  import type { DialogProps } from '../state/dialogs.svelte.ts';
  import { exportSummary, fileRemark, limitingSummary } from './words.ts';

  const { result, onclose }: { result: ExportResult } & DialogProps = $props();
  const files = $derived(result.files.map((file) => ({ ...file, reason: fileRemark(file) })));
</script>

<Dialog
  title="What was exported"
  description="{exportSummary(result)} {limitingSummary(result)}"
  widthPx={680}
  {onclose}
>
  <FileResults result={{ ...result, files }} />
  {#snippet footer()}<Button variant="primary" onclick={() => onclose()}>Done</Button>{/snippet}
</Dialog>
