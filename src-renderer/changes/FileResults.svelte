<!-- @component What a batch did to each file. -->
<script lang="ts">
  import type { BatchResult } from '../../src-shared/commands/changes.ts';
  import Button from '../primitives/Button.svelte';
  import { choicesOf } from '../primitives/choice.ts';
  import { RESULT_NAMES } from './words.ts';
  import { counted, countText } from '../text/numbers.ts';
  import FileList from './FileList.svelte';

  const STEP = 50;
  const TONES = {
    written: 'good',
    planned: 'good',
    unchanged: undefined,
    skipped: 'warning',
    failed: 'danger',
  } as const;

  const { result }: { result: BatchResult } = $props();
  let shownCount = $state(STEP);
  const kinds = $derived(choicesOf(RESULT_NAMES).filter(({ value }) => result.counts[value] > 0));
  const unlistedCount = $derived(kinds.reduce((sum, { value }) => sum + result.counts[value], -result.files.length));
  const leftOut = $derived(result.leftOut ?? []);
  const files = $derived([
    ...result.files.map((file) => ({ ...file, verdict: RESULT_NAMES[file.result], tone: TONES[file.result] })),
    ...leftOut.map((entry) => ({ ...entry, verdict: 'Left out' })),
  ]);
</script>

<dl>
  {#each kinds as { value, label } (value)}
    <div>
      <dt class="soft small">{label}</dt>
      <dd>{countText(result.counts[value])}</dd>
    </div>
  {/each}
  {#if leftOut.length > 0}
    <div>
      <dt class="soft small">Left out</dt>
      <dd>{countText(leftOut.length)}</dd>
    </div>
  {/if}
</dl>
<FileList files={files.slice(0, shownCount)} />
{#if shownCount < files.length}
  <Button size="small" onclick={() => (shownCount += STEP)}>Show more</Button>
{:else if unlistedCount > 0}
  <p class="soft">And {counted(unlistedCount, 'more file')}.</p>
{/if}

<style>
  dl {
    display: flex;
    gap: 36px;
    margin-bottom: 12px;
  }
  dd {
    font: 500 26px / 1.2 var(--font-display);
  }
</style>
