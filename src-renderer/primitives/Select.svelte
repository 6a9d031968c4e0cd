<script lang="ts" generics="Value extends string | number">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import type { Choice } from './choice.ts';

  interface Props {
    label: string;
    value: Value;
    options: readonly Choice<Value>[];
    disabled?: boolean;
    onchange?: (value: Value) => void;
  }

  let { label, value = $bindable(), options, disabled, onchange }: Props = $props();
</script>

<span>
  <select class="control" aria-label={label} {disabled} bind:value onchange={() => onchange?.(value)}>
    {#each options as option (option.value)}
      <option value={option.value}>{option.label}</option>
    {/each}
  </select>
  <ChevronDown size={15} />
</span>

<style>
  span {
    position: relative;
    display: inline-grid;
    align-items: center;
  }
  select {
    padding-right: 32px;
    appearance: none;
    text-overflow: ellipsis;
    cursor: pointer;
  }
  span :global(svg) {
    position: absolute;
    right: 10px;
    color: var(--text-soft);
    pointer-events: none;
  }
</style>
