<script lang="ts" generics="Value extends string | number">
  import type { Choice } from './choice.ts';
  import type { Icon } from './icon.ts';

  interface Props {
    label: string;
    value: Value;
    /** An option with an icon shows that in place of its label. */
    options: readonly (Choice<Value> & { icon?: Icon })[];
    onchange?: (value: Value) => void;
  }

  let { label, value = $bindable(), options, onchange }: Props = $props();
  const name = $props.id();

  function choose(chosen: Value): void {
    value = chosen;
    onchange?.(chosen);
  }
</script>

<div role="radiogroup" aria-label={label}>
  {#each options as option (option.value)}
    <label title={option.icon && option.label}>
      <input
        type="radio"
        {name}
        aria-label={option.label}
        checked={option.value === value}
        onchange={() => choose(option.value)}
      />
      {#if option.icon}<option.icon size={16} />{:else}{option.label}{/if}
    </label>
  {/each}
</div>

<style>
  div {
    display: inline-flex;
    flex: none;
    width: fit-content;
    padding: 3px;
    border-radius: var(--radius);
    background: var(--sunken);
  }
  label {
    position: relative;
    display: flex;
    align-items: center;
    height: 28px;
    padding: 0 11px;
    border-radius: var(--radius-small);
    color: var(--text-soft);
    font-weight: 500;
    white-space: nowrap;
  }
  label:has(:checked) {
    background: var(--raised);
    color: var(--text);
    box-shadow: 0 1px 2px rgb(0 0 0 / 0.16);
  }
  input {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    margin: 0;
    border-radius: inherit;
    appearance: none;
    cursor: pointer;
  }
</style>
