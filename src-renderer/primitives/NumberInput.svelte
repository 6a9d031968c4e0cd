<script lang="ts">
  interface Props {
    label: string;
    value: number;
    min: number;
    max: number;
    unit?: string;
    onchange?: (value: number) => void;
  }

  let { label, value = $bindable(), min, max, unit, onchange }: Props = $props();

  /** What is out of range is refused aloud, and never rounded into range behind the user's back. */
  function commit(input: HTMLInputElement): void {
    if (!input.reportValidity()) return;
    value = input.valueAsNumber;
    onchange?.(value);
  }
</script>

<span class="row">
  <input
    class="control figures"
    type="number"
    step="any"
    required
    aria-label={label}
    {min}
    {max}
    {value}
    onchange={(event) => commit(event.currentTarget)}
  />
  {#if unit}<span class="soft">{unit}</span>{/if}
</span>

<style>
  input {
    width: 84px;
  }
  input:invalid {
    border-color: var(--danger);
    outline-color: var(--danger);
  }
</style>
