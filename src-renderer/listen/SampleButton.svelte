<script lang="ts">
  import Shuffle from '@lucide/svelte/icons/shuffle';
  import Button from '../primitives/Button.svelte';
  import { getApp } from '../state/context.ts';

  const { size, text = 'Shuffle sample' }: { size?: 'small' | 'large'; text?: string } = $props();
  const { player, toasts } = getApp();
  let isChoosing = $state(false);

  async function start(): Promise<void> {
    if (isChoosing) return;
    isChoosing = true;
    await toasts.attempt(player.shuffleSample());
    isChoosing = false;
  }
</script>

<Button
  {size}
  icon={Shuffle}
  title="Hear a few seconds of very different albums, before and after levelling"
  aria-busy={isChoosing}
  onclick={start}
>
  {text}
</Button>
