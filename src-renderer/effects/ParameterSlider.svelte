<!-- @component The slider for a number that an effect takes. A double click returns it to its default. -->
<script lang="ts">
  import type { Quantity } from '../../src-shared/quantity.ts';
  import Slider from '../primitives/Slider.svelte';
  import { signed } from '../text/numbers.ts';

  interface Props {
    parameter: Quantity;
    value: number;
    /** For a band of the equalizer, which shows its value elsewhere. */
    vertical?: boolean;
    disabled?: boolean;
    oninput: (value: number) => void;
  }

  const { parameter, value, vertical, disabled, oninput }: Props = $props();
  const { name, unit, min, max, step } = $derived(parameter);
  const valueText = $derived(`${signed(value)}\u00a0${unit}`);
</script>

<div class={['row', { vertical }]} role="presentation" ondblclick={() => disabled || oninput(parameter.default)}>
  <Slider
    label={name}
    origin={vertical ? 0 : min}
    {min}
    {max}
    {step}
    {value}
    {valueText}
    {vertical}
    {disabled}
    {oninput}
  />
  {#if !vertical}<span class="figures" aria-hidden="true">{valueText}</span>{/if}
</div>

<style>
  div {
    width: 240px;
  }
  .vertical {
    justify-content: center;
    width: 100%;
    height: 100%;
  }
  span {
    flex: 0 0 64px;
    text-align: right;
  }
</style>
