<!-- @component The label, hint and control for one declared parameter of an effect. -->
<script lang="ts">
  import { EQUALIZER_LAYOUTS, type EqualizerSettings } from '../../src-shared/effects-equalizer.ts';
  import type { Parameter } from '../../src-shared/effects-parameters.ts';
  import Field from '../primitives/Field.svelte';
  import Segmented from '../primitives/Segmented.svelte';
  import Select from '../primitives/Select.svelte';
  import Switch from '../primitives/Switch.svelte';
  import { inLayout } from './equalizer.ts';
  import EqualizerControls from './EqualizerControls.svelte';
  import ParameterSlider from './ParameterSlider.svelte';
  import { LAYOUT_NAMES } from './words.ts';

  interface Props {
    parameter: Parameter;
    /** Has the type that goes with the parameter's kind. */
    value: unknown;
    disabled: boolean;
    onchange: (value: unknown) => void;
  }

  const { parameter, value, disabled, onchange }: Props = $props();
  const label = $derived(parameter.name);
  const hint = $derived(parameter.kind === 'choice' ? parameter.choices[value as string]?.hint : parameter.hint);
  const bands = $derived(parameter.kind === 'bands' ? (value as EqualizerSettings | null) : null);
</script>

<Field {label} {hint}>
  {#if parameter.kind === 'number'}
    <ParameterSlider {parameter} value={value as number} {disabled} oninput={onchange} />
  {:else if parameter.kind === 'choice'}
    {@const options = Object.entries(parameter.choices).map(([value, { name }]) => ({ value, label: name }))}
    <fieldset {disabled}><Segmented {label} {options} value={value as string} {onchange} /></fieldset>
  {:else if parameter.kind === 'switch'}
    <Switch {label} checked={value as boolean} {disabled} {onchange} />
  {:else}
    <Select
      {label}
      value={bands?.layout ?? 'off'}
      options={(['off', ...EQUALIZER_LAYOUTS] as const).map((value) => ({ value, label: LAYOUT_NAMES[value] }))}
      onchange={(layout) => onchange(layout === 'off' ? null : inLayout(bands, layout))}
    />
  {/if}
</Field>
{#if bands}<EqualizerControls equalizer={bands} {onchange} />{/if}

<style>
  fieldset {
    display: contents;
  }
</style>
