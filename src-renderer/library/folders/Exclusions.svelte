<script lang="ts">
  import EyeOff from '@lucide/svelte/icons/eye-off';
  import { pickFolders } from './actions.ts';
  import Button from '../../primitives/Button.svelte';
  import ListRow from '../../primitives/ListRow.svelte';
  import { getApp } from '../../state/context.ts';

  const app = getApp();
  const patterns = $derived([...new Set(app.library.settings.exclude)]);
  let typed = $state('');

  function addTyped(event: Event): void {
    event.preventDefault();
    void app.changeSettings({ exclude: [...patterns, typed.trim()] });
    typed = '';
  }

  async function addPicked(): Promise<void> {
    for (const path of await pickFolders(app, 'exclude')) await app.attempt('folders.exclude', { path });
  }
</script>

<section class="stack" aria-label="Exclusions">
  <div>
    <h2>Exclusions</h2>
    <p class="soft">Files and folders that Evengain should pass over, such as podcasts or audiobooks.</p>
  </div>
  {#if patterns.length > 0}
    <ul class="card">
      {#each patterns as pattern (pattern)}
        <ListRow icon={EyeOff} title={pattern} isMuted>
          <Button onclick={() => app.changeSettings({ exclude: patterns.filter((other) => other !== pattern) })}>
            Include again
          </Button>
        </ListRow>
      {/each}
    </ul>
  {/if}
  <form class="row" onsubmit={addTyped}>
    <input
      class="control"
      aria-label="Name or pattern to exclude"
      placeholder="A name or pattern, such as Podcasts or *.wav"
      maxlength="4096"
      bind:value={typed}
    />
    <Button type="submit" disabled={typed.trim() === ''}>Exclude</Button>
    <Button onclick={addPicked}>Choose a folder…</Button>
  </form>
</section>

<style>
  section {
    margin-top: 12px;
  }
  h2 {
    margin-bottom: 4px;
  }
  input {
    flex: 1;
  }
</style>
