import FolderOutput from '@lucide/svelte/icons/folder-output';
import type { Action, Scope } from '../actions/action.ts';
import { MAX_LISTED_FILES } from '../changes/change-request.ts';
import type { AppState } from '../state/app.svelte.ts';
import ExportDialog from './ExportDialog.svelte';
import ExportResultDialog from './ExportResultDialog.svelte';
import { exportSummary, limitingSummary } from './words.ts';

/** Asks how, exports in the background, and then says what happened. */
async function exportScope({ selection, name }: Scope, app: AppState): Promise<void> {
  const answer = await app.dialogs.open(ExportDialog, { name });
  if (!answer) return;
  const choices = { ...app.exportChoices.value, ...answer, effects: app.effects.settings };
  const result = await app.bridge.call('export', { selection, ...choices, maxFiles: MAX_LISTED_FILES });
  const { written, skipped, failed } = result.counts;
  const hasNotes = result.files.some(({ notes }) => notes?.length);
  app.toasts.show({
    topic: 'export',
    message: `${exportSummary(result)} ${result.limited.files > 0 ? limitingSummary(result) : ''}`.trim(),
    note: hasNotes ? 'Details has notes on some of the copies.' : undefined,
    tone: failed > 0 || (skipped > 0 && !result.cancelled) ? 'warning' : written > 0 ? 'success' : 'info',
    actions:
      result.files.length > 0
        ? [{ label: 'Details', run: () => app.dialogs.open(ExportResultDialog, { result }) }]
        : [],
  });
}

export const exportActions: Action[] = [
  { label: 'Export…', icon: FolderOutput, group: 'open', inToolbar: true, menuAction: 'export', run: exportScope },
];
