<script lang="ts">
  import type { BandLevels } from '../../src-shared/inspection.ts';
  import { BANDINGS, FFT_SIZES, WINDOWS, type SpectrumOptions } from '../../src-shared/spectrum/options.ts';
  import type { Choice } from '../primitives/choice.ts';
  import Progress from '../primitives/Progress.svelte';
  import Select from '../primitives/Select.svelte';
  import Legend from './Legend.svelte';
  import Panel from './Panel.svelte';
  import SpectrumPlot from './SpectrumPlot.svelte';

  interface Props {
    bands: BandLevels[];
    options: SpectrumOptions;
    /** How far the spectrum for new options has come, while it is being made. */
    progress: number | null;
  }

  let { bands, options = $bindable(), progress }: Props = $props();

  function choices<Value>(values: readonly Value[], labelOf: (value: Value) => string): Choice<Value>[] {
    return values.map((value) => ({ value, label: labelOf(value) }));
  }

  const CONTROLS: { key: keyof SpectrumOptions; label: string; choices: Choice<string | number>[] }[] = [
    {
      key: 'bands',
      label: 'Bands',
      choices: choices(BANDINGS, (bands) => (bands === 'bins' ? 'Raw bins' : `${bands} octave`)),
    },
    { key: 'fftSize', label: 'FFT size', choices: choices(FFT_SIZES, (size) => `${size} points`) },
    { key: 'overlapPercent', label: 'Overlap', choices: choices([0, 25, 50, 75, 90], (percent) => `${percent}%`) },
    {
      key: 'window',
      label: 'Window',
      choices: choices(WINDOWS, (name) => name.charAt(0).toUpperCase() + name.slice(1)),
    },
  ];
</script>

<Panel title="Spectrum" lead="Where the sound lies, from deep bass on the left to the highest treble on the right.">
  <SpectrumPlot {bands} />
  <div class="foot">
    <Legend
      entries={[
        { colour: 'var(--chart-before)', text: 'Average, in dB' },
        { colour: 'var(--text-soft)', text: 'Peak' },
      ]}
    />
    <div class="row">
      {#each CONTROLS as { key, label, choices } (key)}
        <div class="choice">
          <span class="small soft" aria-hidden="true">{label}</span>
          <Select
            {label}
            options={choices}
            value={options[key]}
            onchange={(value) => (options = { ...options, [key]: value })}
          />
        </div>
      {/each}
    </div>
  </div>
  {#if progress !== null}<Progress label="Working out the spectrum" fraction={progress} />{/if}
</Panel>

<style>
  .foot {
    display: flex;
    flex-wrap: wrap;
    justify-content: space-between;
    align-items: start;
    gap: 12px 24px;
  }
  .choice {
    display: grid;
    gap: 2px;
  }
</style>
