<script lang="ts">
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import SlidersVertical from '@lucide/svelte/icons/sliders-vertical';
  import { EXPORT_CHOICES, EXPORT_FORMATS } from '../../src-shared/export-values.ts';
  import { pickFolders } from '../library/folders/actions.ts';
  import { effectsSummary } from '../effects/words.ts';
  import Button from '../primitives/Button.svelte';
  import { choicesOf } from '../primitives/choice.ts';
  import Dialog from '../primitives/Dialog.svelte';
  import Field from '../primitives/Field.svelte';
  import Segmented from '../primitives/Segmented.svelte';
  import Switch from '../primitives/Switch.svelte';
  import { getApp } from '../state/context.ts';
  import type { DialogProps } from '../state/dialogs.svelte.ts';
  import { loudnessText } from '../text/numbers.ts';
  import { FORMAT_HINTS, GAIN_NAMES, gainHint, QUALITY_HINTS, QUALITY_NAMES } from './words.ts';

  const { name, onclose }: { name: string } & DialogProps<{ overwrite: boolean }> = $props();
  const app = getApp();
  const { exportChoices: choices } = app;
  const { out, format, quality, gain } = $derived(choices.value);
  const formats = EXPORT_CHOICES.format.map((value) => ({ value, label: EXPORT_FORMATS[value].name }));
  const isFullPath = $derived(/^([a-z]:)?[\\/]/i.test(out));
  let overwrite = $state(false);

  async function chooseFolder(): Promise<void> {
    const [folder] = await pickFolders(app, 'export');
    if (folder) choices.change({ out: folder });
  }

  async function adjustEffects(): Promise<void> {
    await app.dialogs.open((await import('../listen/EffectsDialog.svelte')).default, {});
  }
</script>

<Dialog
  title="Export {name}"
  description="Levelled copies, for players that ignore gain tags. Your originals are not touched."
  widthPx={700}
  {onclose}
>
  <Field
    label="Save to"
    hint={out && !isFullPath ? 'Give the folder’s full path.' : 'Folders, tags and covers come along.'}
  >
    <input
      class="control"
      aria-label="Save to"
      placeholder="A folder, or a USB stick"
      spellcheck="false"
      title={out}
      bind:value={() => out, (out) => choices.change({ out })}
    />
    <Button icon={FolderOpen} onclick={chooseFolder}>Choose…</Button>
  </Field>
  <Field label="Format" hint={FORMAT_HINTS[format]}>
    <Segmented label="Format" value={format} options={formats} onchange={(format) => choices.change({ format })} />
  </Field>
  {#if !EXPORT_FORMATS[format].lossless}
    <Field label="Quality" hint={QUALITY_HINTS[quality]}>
      <Segmented
        label="Quality"
        value={quality}
        options={choicesOf(QUALITY_NAMES)}
        onchange={(quality) => choices.change({ quality })}
      />
    </Field>
  {/if}
  <Field label="Level" hint={gainHint(gain, loudnessText(app.library.settings.target))}>
    <Segmented
      label="Level"
      value={gain}
      options={choicesOf(GAIN_NAMES)}
      onchange={(gain) => choices.change({ gain })}
    />
  </Field>
  <Field label="Effects" hint={effectsSummary(app.effects.settings)}>
    <Button icon={SlidersVertical} onclick={adjustEffects}>Adjust…</Button>
  </Field>
  <Field
    label="Replace files of the same name"
    hint={overwrite
      ? 'Files in that folder are replaced, but never an original.'
      : 'Tracks that are in that folder already are skipped.'}
  >
    <Switch label="Replace files of the same name" bind:checked={overwrite} />
  </Field>
  {#snippet footer()}
    <Button onclick={() => onclose()}>Cancel</Button>
    <Button variant="primary" disabled={!isFullPath} onclick={() => onclose({ overwrite })}>Export</Button>
  {/snippet}
</Dialog>

<style>
  input {
    width: 270px;
    text-overflow: ellipsis;
  }
</style>
