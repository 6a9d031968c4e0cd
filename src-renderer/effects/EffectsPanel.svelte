<!-- @component Edits the app's effects, in the order in which the sound passes through them. -->
<script lang="ts">
  import { EQUALIZER_LAYOUTS, PARAMETERS } from '../../src-shared/effects.ts';
  import { choicesOf } from '../primitives/choice.ts';
  import Field from '../primitives/Field.svelte';
  import Segmented from '../primitives/Segmented.svelte';
  import Select from '../primitives/Select.svelte';
  import { getApp } from '../state/context.ts';
  import { inLayout } from './equalizer.ts';
  import EqualizerControls from './EqualizerControls.svelte';
  import ParameterSlider from './ParameterSlider.svelte';
  import { LAYOUT_NAMES, LIMITER_HINTS, LIMITER_NAMES } from './words.ts';

  const { effects } = getApp();
  const { equalizer, limiter } = $derived(effects.settings);
</script>

{#snippet level(key: 'boostDb' | 'brickwallDb', hint: string, disabled = false)}
  <Field label={PARAMETERS[key].name} {hint}>
    <ParameterSlider
      parameter={PARAMETERS[key]}
      value={effects.settings[key]}
      {disabled}
      oninput={(value) => effects.change({ [key]: value })}
    />
  </Field>
{/snippet}

<div>
  <Field label="Equalizer" hint="Changes the tone. The music still comes out at your target loudness.">
    <Select
      label="Equalizer"
      value={equalizer?.layout ?? 'off'}
      options={(['off', ...EQUALIZER_LAYOUTS] as const).map((value) => ({ value, label: LAYOUT_NAMES[value] }))}
      onchange={(layout) => effects.change({ equalizer: layout === 'off' ? null : inLayout(equalizer, layout) })}
    />
  </Field>
  {#if equalizer}<EqualizerControls {equalizer} onchange={(equalizer) => effects.change({ equalizer })} />{/if}
  {@render level('boostDb', 'Louder than your target, for a noisy car or a weak player.')}
  <Field label="Limiter" hint={LIMITER_HINTS[limiter]}>
    <Segmented
      label="Limiter"
      value={limiter}
      options={choicesOf(LIMITER_NAMES)}
      onchange={(limiter) => effects.change({ limiter })}
    />
  </Field>
  {@render level('brickwallDb', 'The highest peak let through. Above 0 dB it can clip.', limiter === 'off')}
</div>
