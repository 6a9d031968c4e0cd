<script lang="ts">
  import { REFERENCE_LUFS } from '../../src-shared/gain.ts';
  import { DEFAULT_SETTINGS, SETTINGS } from '../../src-shared/setting-values.ts';
  import { downloadReport } from '../library/reports.ts';
  import Presets from './Presets.svelte';
  import Button from '../primitives/Button.svelte';
  import Field from '../primitives/Field.svelte';
  import NumberInput from '../primitives/NumberInput.svelte';
  import Select from '../primitives/Select.svelte';
  import Slider from '../primitives/Slider.svelte';
  import Switch from '../primitives/Switch.svelte';
  import { getApp } from '../state/context.ts';
  import { Resource } from '../state/resource.svelte.ts';
  import { decimal, loudnessText } from '../text/numbers.ts';
  import SectionControls from './SectionControls.svelte';
  import Page from '../primitives/Page.svelte';

  /** What ReplayGain 1 calls its reference level. */
  const REFERENCE_DB = 89;

  const app = getApp();
  const settings = $derived(app.library.settings);
  const info = new Resource(() => app.bridge.call('app.info', {}));
  /** Follows the slider while it moves; the setting changes when it is let go. */
  let target = $derived(settings.target);

  const workerCounts = $derived([
    { value: 0, label: 'One per core' },
    ...Array.from(
      { length: Math.min(SETTINGS.jobs.range.max, Math.max(info.value?.cores ?? 1, settings.jobs ?? 1)) },
      (_, index) => ({
        value: index + 1,
        label: String(index + 1),
      }),
    ),
  ]);

  const saveTarget = (value: number): Promise<void> => app.changeSettings({ target: value });

  async function restoreDefaults(): Promise<void> {
    const before = settings;
    await app.changeSettings({ ...DEFAULT_SETTINGS, exclude: before.exclude });
    const undo = { label: 'Undo', run: () => app.changeSettings({ ...before, exclude: settings.exclude }) };
    app.toasts.show({ message: 'The default settings are back.', actions: [undo] });
  }
</script>

<Page title="Settings" lead="Figures follow a change at once. Your files change only when you level them.">
  <Presets />
  <section>
    <h2>Loudness</h2>
    <div class="card">
      <Field
        label="Target"
        hint="How loud everything plays; {decimal(REFERENCE_DB + target - REFERENCE_LUFS)} dB on the classic scale."
      >
        <div class="slider row">
          <Slider
            label="Target"
            {...SETTINGS.target.range}
            step={0.5}
            valueText={loudnessText(target)}
            bind:value={target}
            onchange={saveTarget}
          />
        </div>
        <NumberInput
          label="Target in LUFS"
          {...SETTINGS.target.range}
          unit="LUFS"
          value={target}
          onchange={saveTarget}
        />
      </Field>
      <SectionControls section="Loudness" />
    </div>
  </section>
  <section>
    <h2>Clipping</h2>
    <div class="card">
      <SectionControls section="Clipping" />
    </div>
  </section>
  <section>
    <h2>Albums</h2>
    <div class="card">
      <SectionControls section="Albums" />
    </div>
  </section>
  <section>
    <h2>Writing</h2>
    <div class="card">
      <Field
        label="Always review first"
        hint="Shows old against new, and waits for your word, before any file is written."
      >
        <Switch label="Always review first" bind:checked={app.preferences.alwaysReview} />
      </Field>
      <SectionControls section="Writing" />
    </div>
  </section>
  <section>
    <h2>This computer</h2>
    <div class="card">
      <Field label="Files measured at once" hint="Fewer leave more of the computer for other work.">
        <Select
          label="Files measured at once"
          options={workerCounts}
          value={settings.jobs ?? 0}
          onchange={(jobs) => app.changeSettings({ jobs: jobs || null })}
        />
      </Field>
      <Field label="Decoder" hint="The path of an ffmpeg program. Left empty, Evengain finds one itself.">
        <input
          class="control"
          aria-label="Decoder"
          placeholder="Automatic"
          spellcheck="false"
          value={settings.ffmpeg}
          onchange={(event) => app.changeSettings({ ffmpeg: event.currentTarget.value.trim() || null })}
        />
      </Field>
      <SectionControls section="This computer" />
      <Field label="Report" hint="Every track’s figures, for a spreadsheet (CSV) or a program (JSON).">
        <Button onclick={() => downloadReport('csv')}>Save CSV</Button>
        <Button onclick={() => downloadReport('json')}>Save JSON</Button>
      </Field>
    </div>
  </section>
  <footer class="row">
    <p class="soft small">
      {#if info.value}Evengain {info.value.version} keeps its library and history in {info.value.dataDir}{/if}
    </p>
    <Button onclick={restoreDefaults}>Restore defaults</Button>
  </footer>
</Page>

<style>
  h2 {
    margin-bottom: 12px;
  }
  .card {
    padding: 3px 20px;
  }
  .card :global(select),
  input {
    width: 190px;
  }
  .slider {
    width: 170px;
    margin-right: 8px;
  }
  footer p {
    flex: 1;
    overflow-wrap: anywhere;
  }
</style>
