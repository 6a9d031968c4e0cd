<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { perform, type Scope } from '../actions/action.ts';
  import { actionsFor } from '../actions/all.ts';
  import { level } from '../changes/actions.ts';
  import Button from '../primitives/Button.svelte';
  import { getApp } from '../state/context.ts';
  import MoreButton from '../actions/MoreButton.svelte';

  const { scope, name, onclear }: { scope: Scope; name: string; onclear: () => void } = $props();
  const app = getApp();
  const actions = $derived(actionsFor(scope, app).filter((action) => action.inToolbar));
</script>

<div class="bar row" role="group" aria-label="Selection" data-selection-bar>
  <Button variant="quiet" icon={X} label="Select none" onclick={onclear} />
  <strong class="figures" role="status">{name}</strong>
  {#each actions as action (action)}
    <Button
      variant={action === level ? 'primary' : 'quiet'}
      icon={action.icon}
      onclick={() => perform(action, scope, app)}
    >
      {action.label}
    </Button>
  {/each}
  <MoreButton {scope} variant="quiet" />
</div>

<style>
  .bar {
    position: absolute;
    inset: auto 12px 20px;
    z-index: 5;
    flex-wrap: wrap;
    justify-content: center;
    gap: 2px;
    width: fit-content;
    margin: auto;
    padding: 7px;
    border-radius: 24px;
    background: var(--surface);
    box-shadow: var(--shadow-float);
    animation: rise var(--quick);
  }
  strong {
    margin-right: 14px;
  }
  @media (width < 1080px) {
    .bar :global(.quiet:not(.round) svg) {
      display: none;
    }
  }
</style>
