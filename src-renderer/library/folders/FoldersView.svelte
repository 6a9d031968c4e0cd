<script lang="ts">
  import Folder from '@lucide/svelte/icons/folder';
  import FolderPlus from '@lucide/svelte/icons/folder-plus';
  import Refresh from '@lucide/svelte/icons/refresh-cw';
  import Unplug from '@lucide/svelte/icons/unplug';
  import X from '@lucide/svelte/icons/x';
  import type { FolderView } from '../../../src-shared/views.ts';
  import { pickAndAddFolders } from './actions.ts';
  import ConfirmDialog from '../../primitives/ConfirmDialog.svelte';
  import Exclusions from './Exclusions.svelte';
  import LeftOutList from './LeftOutList.svelte';
  import MoreButton from '../../actions/MoreButton.svelte';
  import Button from '../../primitives/Button.svelte';
  import EmptyState from '../../primitives/EmptyState.svelte';
  import ListRow from '../../primitives/ListRow.svelte';
  import { getApp } from '../../state/context.ts';
  import { counted } from '../../text/numbers.ts';
  import { baseName } from '../../text/paths.ts';
  import { folderScope } from '../../actions/action.ts';
  import Page from '../../primitives/Page.svelte';

  const app = getApp();
  const folders = $derived(app.library.folders);

  function noteOn({ offline, trackCount }: FolderView): string {
    const tracks = counted(trackCount, 'track');
    return offline ? `Offline. Its ${tracks} and their history are kept; plug the drive in to carry on.` : tracks;
  }

  async function remove({ id, path }: FolderView): Promise<void> {
    const isConfirmed = await app.dialogs.open(ConfirmDialog, {
      title: `Remove “${baseName(path)}” from the library?`,
      text: 'No file is deleted or changed. Its measurements and history are kept, in case you add it again.',
      confirm: 'Remove',
    });
    if (isConfirmed) await app.attempt('folders.remove', { id });
  }
</script>

<Page title="Folders" lead="Evengain watches these for new music.">
  {#snippet actions()}
    {#if folders.length > 1}
      <Button icon={Refresh} onclick={() => app.attempt('folders.rescan', {})}>Rescan all</Button>
    {/if}
    <Button variant="primary" icon={FolderPlus} onclick={() => pickAndAddFolders(app)}>Add folder</Button>
  {/snippet}
  {#if folders.length === 0}
    <EmptyState icon={Folder} title="No folders yet" text="Add the folder that holds your music. It is only read." />
  {:else}
    <ul class="card" aria-label="Folders">
      {#each folders as folder (folder.id)}
        {@const { id, path, offline } = folder}
        <ListRow
          icon={offline ? Unplug : Folder}
          title={baseName(path)}
          note={noteOn(folder)}
          place={path}
          isMuted={offline}
        >
          <Button icon={Refresh} onclick={() => app.attempt('folders.rescan', { id })}>Rescan</Button>
          <MoreButton variant="quiet" scope={folderScope(path)} disabled={offline} />
          <Button variant="quiet" icon={X} label="Remove from library" onclick={() => remove(folder)} />
        </ListRow>
      {/each}
    </ul>
  {/if}
  <LeftOutList />
  <Exclusions />
</Page>
