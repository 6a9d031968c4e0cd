<!-- @component One album of a review, which opens to show each file's fields, old against new. -->
<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import type { ReviewedAlbum, ReviewedFile, ReviewFocus } from '../../src-shared/commands/review.ts';
  import Cover from '../library/Cover.svelte';
  import Loaded from '../primitives/Loaded.svelte';
  import Pager from '../primitives/Pager.svelte';
  import { getApp } from '../state/context.ts';
  import { Resource } from '../state/resource.svelte.ts';
  import { gainText } from '../text/numbers.ts';
  import FileList from './FileList.svelte';
  import { capitalised, EFFECT_TONES, effectCountText, effectName, effectsAmong } from './review-words.ts';
  import type { ChangeKind } from './words.ts';

  const LIMIT = 50;

  interface Props {
    /** The review's id. */
    id: number;
    focus: ReviewFocus;
    kind: ChangeKind;
    album: ReviewedAlbum;
    /** The only album of a list needs no click to open it. */
    isAlone: boolean;
  }

  const { id, focus, kind, album, isAlone }: Props = $props();
  const { bridge } = getApp();
  const { place, albumId, title, artist, effects, largestMoveDb } = $derived(album);
  let isOpen = $derived(isAlone);
  let offset = $state(0);
  const files = new Resource(async () =>
    isOpen ? bridge.call('review.files', { id, place, focus, offset, limit: LIMIT }) : undefined,
  );

  function verdictOf({ effect, isCopied }: ReviewedFile): string {
    return capitalised(effectName(effect, kind)) + (isCopied ? ', copied' : '');
  }
</script>

<li>
  <button class="row" aria-expanded={isOpen} onclick={() => (isOpen = !isOpen)}>
    <span class="art">
      {#if albumId !== null}<Cover {albumId} {title} />{/if}
    </span>
    <span class="words">
      <span class="truncate">
        <strong><bdi>{title}</bdi></strong>
        <bdi class="soft">{artist}</bdi>
      </span>
      <span class="effects soft small truncate">
        {#each effectsAmong(effects) as effect, index (effect)}
          {index > 0 ? ' · ' : ''}<span class={EFFECT_TONES[effect] && `tone-${EFFECT_TONES[effect]}`}>
            {effectCountText(effects, effect, kind)}
          </span>
        {/each}
      </span>
    </span>
    {#if largestMoveDb !== null}
      <span class="soft small figures" title="The largest change of level among its tracks">
        up to {gainText(largestMoveDb)}
      </span>
    {/if}
    {#if isOpen}<ChevronDown size={16} />{:else}<ChevronRight size={16} />{/if}
  </button>
  {#if isOpen}
    <div class="files">
      <Loaded resource={files} waiting="Listing the files…">
        {#snippet children(page)}
          {#if page}
            <FileList
              files={page.rows.map((file) => ({ ...file, verdict: verdictOf(file), tone: EFFECT_TONES[file.effect] }))}
            />
            <Pager bind:offset limit={LIMIT} total={page.total} />
          {/if}
        {/snippet}
      </Loaded>
    </div>
  {/if}
</li>

<style>
  li {
    border-top: 1px solid var(--line);
  }
  button {
    gap: 12px;
    width: calc(100% + 24px);
    margin: 0 -12px;
    padding: 7px 12px;
    border-radius: var(--radius);
    outline-offset: -2px;
  }
  button:hover {
    background: var(--hover);
  }
  .art {
    flex: none;
    width: 36px;
  }
  .words {
    display: grid;
    flex: 1;
    min-width: 0;
  }
  strong {
    margin-right: 4px;
  }
  .files {
    padding: 0 0 8px 48px;
  }
</style>
