<script lang="ts">
  import Button from '../primitives/Button.svelte';
  import { choicesOf } from '../primitives/choice.ts';
  import Dialog from '../primitives/Dialog.svelte';
  import Field from '../primitives/Field.svelte';
  import Segmented from '../primitives/Segmented.svelte';
  import type { DialogProps } from '../state/dialogs.svelte.ts';
  import { CHANGE_WORDS, GAIN_MEANINGS, GAIN_NAMES } from './words.ts';

  const { name, onclose }: { name: string } & DialogProps<'track' | 'album'> = $props();
  let gain = $state<'track' | 'album'>('album');
</script>

<Dialog title="{CHANGE_WORDS.bake.verb} {name}" description={CHANGE_WORDS.bake.meaning} widthPx={560} {onclose}>
  <Field label="Gain to bake in" hint={GAIN_MEANINGS[gain]}>
    <Segmented label="Gain to bake in" options={choicesOf(GAIN_NAMES)} bind:value={gain} />
  </Field>
  <p class="soft small">
    MP3 and AAC move in steps of 1.5 dB; tags make up the rest. Apple Lossless and HE-AAC cannot be baked. Undo gives
    back the original file.
  </p>
  {#snippet footer()}
    <Button onclick={() => onclose()}>Cancel</Button>
    <Button variant="primary" onclick={() => onclose(gain)}>Review…</Button>
  {/snippet}
</Dialog>
