<script lang="ts">
  import Button from './Button.svelte';
  import Dialog from './Dialog.svelte';
  import type { DialogProps } from '../state/dialogs.svelte.ts';

  interface Props extends DialogProps<true> {
    title: string;
    text: string;
    confirm: string;
    /** What is confirmed cannot be taken back. */
    isFinal?: boolean;
  }

  const { title, text, confirm, isFinal = false, onclose }: Props = $props();
</script>

<Dialog {title} description={text} {onclose}>
  {#snippet footer()}
    <Button onclick={() => onclose()}>Cancel</Button>
    <Button variant={isFinal ? 'danger' : 'primary'} onclick={() => onclose(true)}>{confirm}</Button>
  {/snippet}
</Dialog>
