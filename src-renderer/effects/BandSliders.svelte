<!-- @component One slider for each band of the equalizer, standing on the curve that they make. -->
<script lang="ts">
  import { BAND_GAIN, equalizerBands, type EqualizerSettings } from '../../src-shared/effects-equalizer.ts';
  import { isoBands, shortHz } from '../../src-shared/iso-bands.ts';
  import { signed } from '../text/numbers.ts';
  import ParameterSlider from './ParameterSlider.svelte';
  import ResponseCurve from './ResponseCurve.svelte';

  interface Props {
    equalizer: EqualizerSettings;
    oninput: (gainsDb: number[]) => void;
  }

  const { equalizer, oninput }: Props = $props();
  const { layout, gainsDb } = $derived(equalizer);
  const bands = $derived(equalizerBands(layout));
  const labels = $derived(
    layout === 'three-band' ? bands.map(({ name }) => name) : isoBands(layout).map(({ hz }) => shortHz(hz)),
  );
  const linesDb = [1, 0.5, 0, -0.5, -1].map((share) => share * BAND_GAIN.max);
  const shortDb = (db: number): string => signed(db, Number.isInteger(db) ? 0 : 1);
</script>

<div class={['equalizer soft small figures', { crowded: layout === '1/3' }]} role="group" aria-label="Equalizer bands">
  <div class="scale" aria-hidden="true">
    {#each linesDb as db (db)}<span>{shortDb(db)}{db === 0 ? ' dB' : ''}</span>{/each}
  </div>
  <div class="curve"><ResponseCurve {equalizer} {linesDb} /></div>
  <div class="bands">
    {#each bands as band, index (band.name)}
      <div class="band">
        <span class="value" aria-hidden="true">{shortDb(gainsDb[index]!)}</span>
        <ParameterSlider
          vertical
          parameter={band}
          value={gainsDb[index]!}
          oninput={(db) => oninput(gainsDb.with(index, db))}
        />
        <span class="label" aria-hidden="true">{labels[index]}</span>
      </div>
    {/each}
  </div>
</div>

<style>
  .equalizer {
    --text-height: 20px;
    /* A thumb's centre stays half its size from the ends of its track. */
    --inset: calc(var(--text-height) + 7px);
    display: grid;
    grid-template: clamp(190px, 30vh, 270px) / auto minmax(0, 1fr);
    column-gap: 8px;
    line-height: var(--text-height);
  }
  .scale {
    display: flex;
    flex-direction: column;
    justify-content: space-between;
    padding: calc(var(--inset) - var(--text-height) / 2) 0;
    text-align: right;
  }
  .curve,
  .bands {
    grid-area: 1 / 2;
    min-height: 0;
  }
  .curve {
    padding: var(--inset) 0;
  }
  .bands {
    display: flex;
  }
  .band {
    --line-strong: var(--line);
    display: grid;
    flex: 1;
    grid-template: var(--text-height) minmax(0, 1fr) var(--text-height) / minmax(0, 1fr);
    justify-items: center;
    min-width: 0;
  }
  .band :global(input) {
    max-width: 100%;
  }
  /* With no room for all, the octaves are named, and a band shows its name and value while it is in hand. */
  .crowded .band:not(:hover, :focus-within) .value,
  .crowded .band:not(:nth-child(3n), :hover, :focus-within) .label,
  .crowded .band:is(:hover, :focus-within) + .band:not(:hover) .label,
  .crowded .band:not(:hover):has(+ :is(:hover, :focus-within)) .label {
    visibility: hidden;
  }
  .band:is(:hover, :focus-within) {
    color: var(--text);
  }
</style>
