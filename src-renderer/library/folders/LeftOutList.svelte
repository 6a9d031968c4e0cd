<!-- @component Lists what scans passed over although it may be music, each with its reason. -->
<script lang="ts">
  import FileQuestion from '@lucide/svelte/icons/file-question-mark';
  import Callout from '../../primitives/Callout.svelte';
  import ListRow from '../../primitives/ListRow.svelte';
  import Pager from '../../primitives/Pager.svelte';
  import { getApp } from '../../state/context.ts';
  import { Resource } from '../../state/resource.svelte.ts';
  import { baseName, parentOf } from '../../text/paths.ts';
  import { leftOutInWords } from './words.ts';

  const LIMIT = 20;

  const { bridge, library } = getApp();
  let offset = $state(0);
  const page = new Resource(() => {
    void library.version;
    return bridge.call('folders.leftOut', { offset, limit: LIMIT });
  });
</script>

{#if page.error}
  <Callout tone="danger">What was left out could not be listed. {page.error}</Callout>
{:else if page.value?.total}
  {@const { total, rows } = page.value}
  <section class="stack" aria-label="Left out">
    <div>
      <h2>Left out</h2>
      <p class="soft">{leftOutInWords(total)}</p>
    </div>
    <ul class="card">
      {#each rows as { path, reason } (path)}
        <ListRow icon={FileQuestion} title={baseName(path)} note={reason} place={parentOf(path)} isMuted />
      {/each}
    </ul>
    <Pager bind:offset limit={LIMIT} {total} />
  </section>
{/if}
