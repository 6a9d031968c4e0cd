<script lang="ts">
  import type { HTMLButtonAttributes } from 'svelte/elements';
  import type { Icon } from './icon.ts';

  interface Props extends HTMLButtonAttributes {
    variant?: 'primary' | 'plain' | 'quiet' | 'danger';
    size?: 'small' | 'medium' | 'large';
    icon?: Icon;
    /** The name and tooltip of a button that shows only its icon. */
    label?: string;
  }

  const { variant = 'plain', size = 'medium', icon: Glyph, label, children, ...rest }: Props = $props();
</script>

<button type="button" aria-label={label} title={label} {...rest} class={[variant, size, { round: !children }]}>
  {#if Glyph}<Glyph size={{ small: 14, medium: 16, large: 18 }[size]} />{/if}
  {@render children?.()}
</button>

<style>
  button {
    --height: 34px;
    display: inline-flex;
    flex: none;
    align-items: center;
    justify-content: center;
    gap: 7px;
    height: var(--height);
    padding: 0 calc(var(--height) * 0.44);
    border-radius: var(--height);
    font-weight: 550;
    white-space: nowrap;
    transition: background-color var(--quick);
  }
  .small {
    --height: 28px;
  }
  .large {
    --height: 46px;
    font-size: var(--size-large);
  }
  .round {
    width: var(--height);
    padding: 0;
  }
  .primary {
    background: var(--accent);
    color: var(--on-accent);
  }
  .primary:enabled:hover {
    background: var(--accent-hover);
  }
  .plain {
    box-shadow: inset 0 0 0 1px var(--line-strong);
  }
  .quiet {
    color: var(--text-soft);
  }
  :is(.plain, .quiet):enabled:hover {
    background: var(--hover);
    color: var(--text);
  }
  [aria-pressed='true'] {
    background: var(--accent-soft);
    color: var(--accent);
  }
  .danger {
    background: var(--danger);
    color: var(--page);
  }
  button:disabled {
    opacity: 0.45;
    cursor: default;
  }
</style>
