<script lang="ts">
  import Ellipsis from '@lucide/svelte/icons/ellipsis';
  import type { ComponentProps } from 'svelte';
  import type { Subject } from './action.ts';
  import { openActionMenu } from './all.ts';
  import Button from '../primitives/Button.svelte';
  import { getApp } from '../state/context.ts';
  import { anchorOf } from '../state/menus.svelte.ts';

  const { subject, ...look }: { subject: Subject } & ComponentProps<typeof Button> = $props();
  const app = getApp();
</script>

<Button
  icon={Ellipsis}
  label="More actions"
  aria-haspopup="menu"
  {...look}
  onclick={(event) => openActionMenu(subject, app, anchorOf(event))}
/>
