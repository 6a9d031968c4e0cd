<!-- @component Edits the app's effects, with a control for each parameter that they declare. -->
<script lang="ts">
  import { EFFECT_NAMES, EFFECTS, parametersOf } from '../../src-shared/effects.ts';
  import { getApp } from '../state/context.ts';
  import ParameterControl from './ParameterControl.svelte';

  const { effects } = getApp();
</script>

<div>
  {#each EFFECT_NAMES as name (name)}
    {#each parametersOf(name) as [key, parameter], index (key)}
      <ParameterControl
        {parameter}
        value={effects.settings[key]}
        disabled={index > 0 && !EFFECTS[name].isOn(effects.settings)}
        onchange={(value) => effects.change({ [key]: value })}
      />
    {/each}
  {/each}
</div>
