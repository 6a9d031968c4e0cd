<!-- @component What a change would do, in counts over all its files. Each count narrows the list of albums to its own. -->
<script lang="ts">
  import type { ReviewFocus, ReviewSummary } from '../../src-shared/commands/review.ts';
  import Button from '../primitives/Button.svelte';
  import { counted, countText, sizeText } from '../text/numbers.ts';
  import { EFFECT_TONES, effectName, effectsAmong, type Tone } from './review-words.ts';
  import { RESULT_NAMES, type ChangeKind } from './words.ts';

  const FIRST_REASONS = 3;
  const MORE_REASONS = 30;

  let {
    summary,
    kind,
    focus = $bindable(),
  }: { summary: ReviewSummary; kind: ChangeKind; focus: ReviewFocus } = $props();
  const { effects, copies, hindrances } = $derived(summary);
  let shownReasons = $state(FIRST_REASONS);
  const otherCount = $derived(hindrances.slice(shownReasons).reduce((sum, { files }) => sum + files, 0));

  function toggle(own: ReviewFocus): { 'aria-pressed': boolean; onclick: () => void } {
    const isPressed = JSON.stringify(own) === JSON.stringify(focus);
    return { 'aria-pressed': isPressed, onclick: () => (focus = isPressed ? {} : own) };
  }
</script>

{#snippet tile(own: ReviewFocus, count: number, name: string, tone?: Tone)}
  <button class="tile" {...toggle(own)}>
    <span class={['count', tone && `tone-${tone}`]}>{countText(count)}</span>
    <span class="soft small">{name}</span>
  </button>
{/snippet}

<div class="tiles" role="group" aria-label="What will happen">
  {#each effectsAmong(effects) as effect (effect)}
    {@render tile({ effect }, effects[effect], effectName(effect, kind), EFFECT_TONES[effect])}
  {/each}
  {#if copies.files > 0}{@render tile({ isCopied: true }, copies.files, 'to be copied')}{/if}
</div>
{#if copies.files > 0}
  <p class="soft small">
    A file that cannot be changed where it lies is replaced by a checked copy, which takes longer: {sizeText(
      copies.bytes,
    )} in all.
  </p>
{/if}
{#if hindrances.length > 0}
  <div class="reasons" role="group" aria-label="Why files are not written">
    {#each hindrances.slice(0, shownReasons) as { result, reason, files }, hindrance (hindrance)}
      <button class="reason" {...toggle({ hindrance })}>
        <strong class="figures tone-{EFFECT_TONES[result]}">
          {countText(files)}
          {RESULT_NAMES[result].toLowerCase()}
        </strong>
        <span>{reason}</span>
      </button>
    {/each}
  </div>
  {#if otherCount > 0}
    <div>
      <Button size="small" onclick={() => (shownReasons += MORE_REASONS)}>
        Show the reasons for {counted(otherCount, 'more file')}
      </Button>
    </div>
  {/if}
{/if}

<style>
  .tiles {
    display: flex;
    flex-wrap: wrap;
    gap: 2px;
  }
  .tiles,
  .reasons {
    margin: 0 -12px;
  }
  button {
    display: grid;
    align-content: start;
    padding: 6px 12px;
    border-radius: var(--radius);
    outline-offset: -2px;
  }
  button:hover {
    background: var(--hover);
  }
  button[aria-pressed='true'] {
    background: var(--accent-soft);
  }
  .tile {
    min-width: 84px;
    max-width: 122px;
    overflow-wrap: normal;
  }
  .count {
    font: 500 26px / 1.2 var(--font-display);
  }
  .reasons {
    display: grid;
    grid-template-columns: max-content minmax(0, 1fr);
  }
  .reason {
    grid-column: 1 / -1;
    grid-template-columns: subgrid;
    gap: 12px;
  }
</style>
