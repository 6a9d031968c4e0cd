<!-- @component The control of each setting that words.ts places in one section of the Settings page. -->
<script lang="ts">
  import { SETTINGS, type SettingName } from '../../src-shared/setting-values.ts';
  import Field from '../primitives/Field.svelte';
  import NumberInput from '../primitives/NumberInput.svelte';
  import Select from '../primitives/Select.svelte';
  import Switch from '../primitives/Switch.svelte';
  import { getApp } from '../state/context.ts';
  import { SETTING_WORDS, type Section, type Wording } from './words.ts';

  const { section }: { section: Section } = $props();
  const app = getApp();
  const entries = $derived(
    Object.entries(SETTING_WORDS).filter(([, words]) => words?.section === section) as [SettingName, Wording][],
  );
</script>

{#each entries as [name, { label, hint, choices = { } }] (name)}
  {@const setting = SETTINGS[name]}
  {@const value = app.library.settings[name]}
  {@const onchange = (value: unknown): Promise<void> => app.changeSettings({ [name]: value })}
  <Field {label} hint={hint ?? choices[value as string]?.[1]}>
    {#if setting.kind === 'number'}
      <NumberInput {label} {...setting.range} unit={setting.unit} value={value as number} {onchange} />
    {:else if setting.kind === 'switch'}
      <Switch {label} checked={value as boolean} {onchange} />
    {:else}
      {@const options = Object.entries(choices).map(([value, [label]]) => ({ value, label }))}
      <Select {label} {options} value={value as string} {onchange} />
    {/if}
  </Field>
{/each}
