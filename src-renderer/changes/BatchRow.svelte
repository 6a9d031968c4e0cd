<script lang="ts">
  import Trash from '@lucide/svelte/icons/trash-2';
  import type { BatchView } from '../../src-shared/commands/changes.ts';
  import { bake, clear, level, makeChange, unbake, undo } from './actions.ts';
  import BatchDialog from './BatchDialog.svelte';
  import ConfirmDialog from '../primitives/ConfirmDialog.svelte';
  import Button from '../primitives/Button.svelte';
  import ListRow from '../primitives/ListRow.svelte';
  import { getApp } from '../state/context.ts';
  import { CHANGE_WORDS } from './words.ts';
  import { counted, countText } from '../text/numbers.ts';

  const ICONS = { apply: level.icon, clear: clear.icon, bake: bake.icon, unbake: unbake.icon };

  const { batch }: { batch: BatchView } = $props();
  const app = getApp();
  const { id, kind, files, undoneFiles } = $derived(batch);
  const title = $derived(`${CHANGE_WORDS[kind].done} ${counted(files, 'track')}`);
  const time = $derived(new Date(batch.time).toLocaleString(undefined, { dateStyle: 'long', timeStyle: 'short' }));
  const isUndone = $derived(undoneFiles === files);
  const undoneNote = $derived(isUndone ? ' · Undone' : undoneFiles > 0 ? ` · ${countText(undoneFiles)} undone` : '');

  async function prune(): Promise<void> {
    const isConfirmed = await app.dialogs.open(ConfirmDialog, {
      title: 'Forget this change and all older ones?',
      text: `Your files stay as they are, but the change of ${time} and those before it can never be undone.`,
      confirm: 'Forget',
      isFinal: true,
    });
    const pruned = isConfirmed && (await app.attempt('history.prune', { throughBatch: id }));
    if (pruned) app.toasts.show({ topic: 'change', message: `Forgot ${counted(pruned.batches, 'change')}.` });
  }
</script>

<ListRow icon={ICONS[kind]} {title} note={time + undoneNote} place={batch.folder} isMuted={isUndone}>
  <Button variant="quiet" onclick={() => app.dialogs.open(BatchDialog, { batch: id, title, time })}>Files</Button>
  <Button
    icon={undo.icon}
    disabled={isUndone}
    onclick={() => makeChange(app, { kind: 'undo', batch: id }, 'the files of this change')}
  >
    Undo
  </Button>
  <Button variant="quiet" icon={Trash} label="Forget this and older changes" onclick={prune} />
</ListRow>
