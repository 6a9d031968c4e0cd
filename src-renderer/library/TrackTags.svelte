<!-- @component A track's stored tags against the proposed ones and, on request, every place in its file that holds gain. -->
<script lang="ts">
  import type { TrackView } from '../../src-shared/views.ts';
  import Loaded from '../primitives/Loaded.svelte';
  import { getApp } from '../state/context.ts';
  import { Resource } from '../state/resource.svelte.ts';
  import { placeInWords } from '../changes/words.ts';
  import { compareTag, TAG_NAMES, TAG_SLOTS } from './tags.ts';

  const { track }: { track: TrackView } = $props();
  const app = getApp();
  let isOpen = $state(false);
  const isWaiting = $derived(track.proposed === null && (track.measuring || track.gain !== null));
  const id = $derived(track.id);
  const fields = new Resource(async () => (isOpen ? app.bridge.call('tracks.gainFields', { id }) : undefined));
</script>

<table aria-label="Tags">
  <thead><tr><th>Tag</th><th>In the file</th><th>Once levelled</th></tr></thead>
  <tbody>
    {#each TAG_SLOTS as slot (slot)}
      {@const { stored, proposed } = compareTag(track, slot, app.library.settings)}
      <tr>
        <td>{TAG_NAMES[slot]}</td>
        <td class:soft={!stored}>{stored ?? 'No tag'}</td>
        {#if isWaiting}
          <td class="soft">Not known yet</td>
        {:else}
          <td class:differs={stored !== proposed}>{proposed ?? 'No tag'}</td>
        {/if}
      </tr>
    {/each}
  </tbody>
</table>

<details bind:open={isOpen}>
  <summary>Every place that holds gain</summary>
  <Loaded resource={fields} waiting="Reading the file…">
    {#snippet children(found)}
      {#if found?.length}
        <table class="small" aria-label="Gain fields">
          <thead><tr><th>Field</th><th>Place</th><th>Value</th></tr></thead>
          <tbody>
            {#each found as field, index (index)}
              <tr><td>{field.key}</td><td>{placeInWords(field)}</td><td>{field.text}</td></tr>
            {/each}
          </tbody>
        </table>
      {:else}
        <p class="soft">This file holds no gain anywhere.</p>
      {/if}
    {/snippet}
  </Loaded>
</details>

<style>
  table {
    width: 100%;
    border-collapse: collapse;
    font-variant-numeric: tabular-nums;
    table-layout: fixed;
  }
  th {
    color: var(--text-soft);
    font-size: var(--size-small);
    font-weight: 500;
    text-align: left;
  }
  th:first-child {
    width: 42%;
  }
  th,
  td {
    padding: 6px 8px 6px 0;
    border-bottom: 1px solid var(--line);
  }
  .differs,
  summary {
    color: var(--accent);
    font-weight: 550;
  }
  summary {
    width: fit-content;
    line-height: 26px;
    cursor: pointer;
  }
</style>
