<script lang="ts">
  import { untrack } from 'svelte';
  import { highestGainDb, MAX_OFFSET_DB } from '../../src-shared/gain.ts';
  import type { Scope } from '../actions/action.ts';
  import Button from '../primitives/Button.svelte';
  import Dialog from '../primitives/Dialog.svelte';
  import NumberInput from '../primitives/NumberInput.svelte';
  import Slider from '../primitives/Slider.svelte';
  import { getApp } from '../state/context.ts';
  import type { DialogProps } from '../state/dialogs.svelte.ts';
  import { gainText } from '../text/numbers.ts';

  const { scope, onclose }: { scope: Scope } & DialogProps = $props();
  const app = getApp();
  const { track, album } = untrack(() => scope);
  const { id = 0, gain, offsetDb: savedDb = 0 } = track ?? album ?? {};
  const formId = $props.id();
  const range = { min: -MAX_OFFSET_DB, max: MAX_OFFSET_DB };
  let offsetDb = $state(savedDb);

  const wantedDb = $derived((gain?.gainDb ?? 0) + (gain?.limitedByDb ?? 0) - savedDb + offsetDb);
  const allowedDb = $derived(highestGainDb(track?.audio?.truePeak ?? album?.truePeak ?? 0, app.library.settings));

  function save(event: Event): void {
    event.preventDefault();
    void app.attempt(track ? 'tracks.setOffset' : 'albums.setOffset', { id, offsetDb });
    onclose();
  }
</script>

<Dialog
  title="Make {scope.name} louder or quieter"
  description="If your ears disagree with the measurement, add your own correction. It is kept through rescans, and reaches the files the next time you level them."
  {onclose}
>
  <form id={formId} class="stack" onsubmit={save}>
    <div class="row">
      <span class="soft small">Quieter</span>
      <Slider
        label="Adjustment"
        {...range}
        step={0.1}
        origin={0}
        valueText={gainText(offsetDb)}
        bind:value={offsetDb}
      />
      <span class="louder soft small">Louder</span>
      <NumberInput label="Adjustment in dB" {...range} unit="dB" bind:value={offsetDb} />
    </div>
    <p role="status">
      Its {track ? 'track' : 'album'} gain will be <strong>{gainText(Math.min(wantedDb, allowedDb))}</strong>{wantedDb >
      allowedDb
        ? ', the most that clip protection allows'
        : ''}.
    </p>
  </form>
  {#snippet footer()}
    <Button variant="quiet" disabled={offsetDb === 0} onclick={() => (offsetDb = 0)}>Reset</Button>
    <Button onclick={() => onclose()}>Cancel</Button>
    <Button variant="primary" type="submit" form={formId}>Save</Button>
  {/snippet}
</Dialog>

<style>
  .row > :global(span) {
    flex: none;
  }
  .louder {
    margin-right: 10px;
  }
</style>
