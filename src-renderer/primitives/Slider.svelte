<script lang="ts">
  interface Props {
    label: string;
    value: number;
    min: number;
    max: number;
    step?: number;
    /** The value in words, for screen readers. */
    valueText?: string;
    /** Where the filled part of the track starts: 0 for a slider that goes both ways. */
    origin?: number;
    vertical?: boolean;
    disabled?: boolean;
    /** Called while the thumb moves. */
    oninput?: (value: number) => void;
    /** Called when the thumb is let go. */
    onchange?: (value: number) => void;
  }

  let { label, value = $bindable(), min, max, step, valueText, origin, vertical, disabled, ...on }: Props = $props();
  const percent = (at: number): string => `${((at - min) / (max - min)) * 100}%`;
</script>

<input
  type="range"
  class={{ vertical }}
  aria-label={label}
  aria-valuetext={valueText}
  {min}
  {max}
  {step}
  {disabled}
  bind:value
  style:--from={percent(Math.min(origin ?? min, value))}
  style:--to={percent(Math.max(origin ?? min, value))}
  oninput={(event) => on.oninput?.(event.currentTarget.valueAsNumber)}
  onchange={(event) => on.onchange?.(event.currentTarget.valueAsNumber)}
/>

<style>
  input {
    --direction: to right;
    width: 100%;
    min-width: 0;
    height: 24px;
    margin: 0;
    border-radius: var(--radius-small);
    background: linear-gradient(
        var(--direction),
        var(--line-strong) var(--from),
        var(--accent) var(--from) var(--to),
        var(--line-strong) var(--to)
      )
      center / 100% 3px no-repeat;
    appearance: none;
    cursor: pointer;
  }
  .vertical {
    --direction: to top;
    width: 24px;
    height: 100%;
    background-size: 3px 100%;
    direction: rtl;
    writing-mode: vertical-lr;
  }
  input:disabled {
    opacity: 0.45;
    cursor: default;
  }
  input::-webkit-slider-thumb {
    width: 14px;
    height: 14px;
    border-radius: 50%;
    background: var(--accent);
    appearance: none;
  }
  input::-moz-range-thumb {
    width: 14px;
    height: 14px;
    border: 0;
    border-radius: 50%;
    background: var(--accent);
  }
</style>
