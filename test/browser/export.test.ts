import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { decoded, filesIn, hasShell, wrappedFfmpeg } from '../export/copies.ts';
import { accessibilityFaults, goTo, openApp } from '../support/browser.ts';
import { scratch } from '../support/files.ts';
import { makeTone } from '../support/programs.ts';
import { db, peakOf } from '../support/signals.ts';
import { button } from './collection.ts';

const library = scratch();

beforeAll(() => {
  makeTone(join(library, 'Tones', 'loud.wav'), { db: -8, seconds: 1, tags: { album: 'Tones' } });
  makeTone(join(library, 'Tones', 'quiet.wav'), { db: -30, seconds: 1, tags: { album: 'Tones' } });
});

const peakDb = (path) => db(peakOf(decoded(path).samples.subarray(24000)));

async function openExport(page) {
  await goTo(page, 'Albums');
  await page.getByRole('gridcell', { name: 'Tones' }).click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Export…' }).click();
  return page.getByRole('dialog', { name: 'Export “Tones”' });
}

async function openEffects(page, dialog) {
  await button(dialog, 'Adjust…').click();
  return page.getByRole('dialog', { name: 'Effects' });
}

test('an album is exported to a chosen folder, and a second time only if it may replace the first', async () => {
  const { page } = await openApp({ folders: [library] });
  const out = scratch();
  const dialog = await openExport(page);
  expect(await button(dialog, 'Export').isDisabled()).toBe(true);
  await button(dialog, 'Choose…').click();
  await page.getByRole('textbox', { name: 'Path' }).fill(out);
  await button(page, 'Choose this folder').click();
  await dialog.getByRole('radio', { name: 'WAV' }).check();
  expect(await accessibilityFaults(page)).toEqual([]);
  await button(dialog, 'Export').click();
  await page.getByText('Exported 2 tracks').waitFor();
  expect(filesIn(out)).toEqual(['Tones/loud.wav', 'Tones/quiet.wav']);
  for (const name of filesIn(out)) expect(peakDb(join(out, name))).toBeCloseTo(-18, 1);

  await button(await openExport(page), 'Export').click();
  await page.getByText('Nothing was exported. 2 skipped.').waitFor();
  await button(page, 'Details').click();
  await expect.poll(() => page.getByText('A file of this name is there already.').count()).toBe(2);
  expect(await accessibilityFaults(page)).toEqual([]);
  await button(page, 'Done').click();

  await openExport(page);
  await dialog.getByRole('radio', { name: 'As it is' }).check();
  await dialog.getByRole('switch', { name: 'Replace files of the same name' }).check();
  await button(dialog, 'Export').click();
  await page.getByText('Exported 2 tracks').waitFor();
  expect(peakDb(join(out, 'Tones', 'loud.wav'))).toBeCloseTo(-8, 1);
});

test('the effects are drawn, remembered and applied, and the result says how much was limited', async () => {
  const { page, server } = await openApp({ folders: [library] });
  const out = join(scratch(), 'New');
  const dialog = await openExport(page);
  await dialog.getByRole('textbox', { name: 'Save to' }).fill(out);
  await dialog.getByRole('radio', { name: 'As it is' }).check();
  const effects = await openEffects(page, dialog);
  const slider = (name) => effects.getByRole('slider', { name, exact: true });
  const layout = effects.getByRole('combobox', { name: 'Equalizer' });
  const highestOfCurve = async () => {
    const points = await effects
      .getByRole('img', { name: 'response curve' })
      .locator('polyline')
      .getAttribute('points');
    return Math.max(...points.split(' ').map((point) => -point.split(',')[1]));
  };

  await layout.selectOption({ label: 'Bass, mid and treble' });
  await button(effects, 'More bass').click();
  expect([await slider('Bass').inputValue(), await highestOfCurve()]).toEqual(['6', 6]);
  await layout.selectOption({ label: '31 bands (⅓ octave)' });
  expect(await slider('50 Hz').inputValue()).toBe('6');
  await button(effects, 'Reset sliders').click();
  await slider('1000 Hz').fill('9');
  expect(await highestOfCurve()).toBeCloseTo(9, 1);
  await slider('Boost').fill('3');
  await slider('Brickwall').press('Home');
  expect(await slider('Brickwall').inputValue()).toBe('-3');
  expect(await accessibilityFaults(page)).toEqual([]);

  await expect.poll(() => server.call('view.get', { key: 'effects' })).toMatchObject({ brickwallDb: -3 });
  await page.reload();
  await openExport(page);
  await dialog.getByText(/Equalizer: your own setting · Boost \+3\.0/).waitFor();
  await button(dialog, 'Export').click();
  await page.getByText(/1 track had to be limited, by 7\.\d\sdB at most/).waitFor();
  expect(peakDb(join(out, 'Tones', 'quiet.flac'))).toBeCloseTo(-30 + 9 + 3, 1);
  expect(peakDb(join(out, 'Tones', 'loud.flac'))).toBeCloseTo(-3, 1);
});

test.skipIf(!hasShell)('an export shows its progress, and can be cancelled', async () => {
  const { page, server } = await openApp({ folders: [library] });
  const out = scratch();
  await server.call('settings.set', { ffmpeg: wrappedFfmpeg('case "$*" in *pipe:0*) exec sleep 100;; esac') });
  const dialog = await openExport(page);
  await dialog.getByRole('textbox', { name: 'Save to' }).fill(out);
  await button(dialog, 'Export').click();
  await page.getByRole('progressbar', { name: 'Exporting' }).waitFor();
  await button(page.getByRole('region', { name: 'Activity' }), 'Cancel').click();
  await page.getByText('Stopped early. Nothing was exported.').waitFor();
  expect(filesIn(out)).toEqual([]);
});
