<script lang="ts">
  import Ellipsis from '@lucide/svelte/icons/ellipsis';
  import type { ComponentProps } from 'svelte';
  import type { Scope } from './action.ts';
  import { openActionMenu } from './all.ts';
  import Button from '../primitives/Button.svelte';
  import { getApp } from '../state/context.ts';
  import { anchorOf } from '../state/menus.svelte.ts';

  const { scope, ...look }: { scope: Scope } & ComponentProps<typeof Button> = $props();
  const app = getApp();
</script>

<Button
  icon={Ellipsis}
  label="More actions"
  aria-haspopup="menu"
  {...look}
  onclick={(event) => openActionMenu(scope, app, anchorOf(event))}
/>
