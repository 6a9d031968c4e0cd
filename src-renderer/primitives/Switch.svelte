<script lang="ts">
  interface Props {
    label: string;
    checked: boolean;
    disabled?: boolean;
    onchange?: (checked: boolean) => void;
  }

  let { label, checked = $bindable(), disabled, onchange }: Props = $props();
</script>

<input
  type="checkbox"
  role="switch"
  aria-label={label}
  {disabled}
  bind:checked
  onchange={(event) => onchange?.(event.currentTarget.checked)}
/>

<style>
  input {
    flex: none;
    width: 40px;
    height: 24px;
    margin: 0;
    border-radius: 12px;
    background: radial-gradient(circle, var(--knob, #fff) 8.5px, transparent 9.5px) left / 24px no-repeat;
    background-color: var(--line-strong);
    appearance: none;
    cursor: pointer;
    transition: background var(--quick);
  }
  input:checked {
    --knob: var(--on-accent);
    background-color: var(--accent);
    background-position: right;
  }
  input:disabled {
    opacity: 0.45;
    cursor: default;
  }
  @media (forced-colors: active) {
    input {
      appearance: auto;
    }
  }
</style>
