<!-- @component A finished review: what will happen, then the albums, with their fields one click further. -->
<script lang="ts">
  import type { LeftOut } from '../../src-shared/report.ts';
  import type { ReviewFocus, ReviewSummary as Summary } from '../../src-shared/commands/review.ts';
  import { leftOutInWords } from '../library/folders/words.ts';
  import { caveatsOf } from '../library/overview/verdict.ts';
  import Pager from '../primitives/Pager.svelte';
  import { getApp } from '../state/context.ts';
  import { isLevellingAll, type ChangeRequest } from './change-request.ts';
  import FileList from './FileList.svelte';
  import ResultNotes from './ResultNotes.svelte';
  import ReviewAlbums from './ReviewAlbums.svelte';
  import ReviewSummary from './ReviewSummary.svelte';

  const LIMIT = 50;

  interface Props {
    request: ChangeRequest;
    summary: Summary;
    leftOut: LeftOut[];
    onwriteanyway: () => void;
  }

  const { request, summary, leftOut, onwriteanyway }: Props = $props();
  const { library } = getApp();
  let focus = $state.raw<ReviewFocus>({});
  let offset = $state(0);
  /** The Level button asks only for tracks that it can write, so its dry run never hears of the others. */
  const caveats = $derived(
    isLevellingAll(request) && library.overview ? caveatsOf(library.overview, library.leftOutCount) : [],
  );
</script>

<div class="review stack">
  <ReviewSummary {summary} kind={request.kind} bind:focus />
  {#if caveats.length > 0}
    <p class="soft small"><strong>Besides these:</strong> {caveats.map(({ text }) => text).join(' ')}</p>
  {/if}
  <ResultNotes notes={summary.notes} unfinishedCount={summary.unfinishedPaths.length} {onwriteanyway} />
  {#if leftOut.length > 0}
    <details>
      <summary>{leftOutInWords(leftOut.length)}</summary>
      <FileList files={leftOut.slice(offset, offset + LIMIT).map((entry) => ({ ...entry, verdict: 'Left out' }))} />
      <Pager bind:offset limit={LIMIT} total={leftOut.length} />
    </details>
  {/if}
  <ReviewAlbums id={summary.id} {focus} kind={request.kind} />
</div>

<style>
  .review {
    gap: 8px;
  }
  summary {
    cursor: pointer;
  }
</style>
