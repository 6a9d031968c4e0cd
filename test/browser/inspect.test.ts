import { join } from 'node:path';
import { expect, test } from 'vitest';
import { accessibilityFaults, goTo, openApp } from '../support/browser.ts';
import { scratch } from '../support/files.ts';
import { ffmpeg, makeTone } from '../support/programs.ts';

async function inspect(folder, name) {
  const app = await openApp({ folders: [folder], viewport: { width: 1280, height: 1400 } });
  await goTo(app.page, 'Tracks');
  await app.page.getByRole('row', { name }).click({ button: 'right' });
  await app.page.getByRole('menuitem', { name: 'Inspect' }).click();
  await app.page.getByRole('img', { name: 'Waveform' }).waitFor();
  return app;
}

/** What a plot says under the pointer, at a share of its width. */
async function readout(plot, at) {
  const field = plot.locator('svg');
  await field.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await field.boundingBox();
  await plot.page().mouse.move(x + at * width, y + height / 2);
  return (await plot.locator('.cursor span').innerText()).replaceAll('\u00a0', ' ');
}

test('a sine at -18 dB reads -21, -21 and -18, and the spectrum follows its options', async () => {
  const folder = scratch();
  makeTone(join(folder, 'sine.flac'), { db: -18, seconds: 4 });
  const { page } = await inspect(folder, /sine/);
  const cells = await page.getByRole('row', { name: /Left/ }).getByRole('cell').allInnerTexts();
  expect(cells.join(' ').replaceAll('\u00a0', ' ')).toBe('−21.0 dB −21.0 dB −18.0 dB 0% 0');
  for (const finding of ['Right at your target', 'A clean recording', 'Safe at this gain'])
    await page.getByText(finding).waitFor();
  expect(await readout(page.getByRole('img', { name: 'Loudness over time' }), 0.5)).toContain('−18.0 LUFS as recorded');
  expect(await accessibilityFaults(page)).toEqual([]);

  const atOneKilohertz = () => readout(page.getByRole('img', { name: /by frequency/ }), Math.log10(1000 / 20) / 3);
  expect(await atOneKilohertz()).toBe('1,000 Hz · average −18.0 dB · peak −18.0 dB');
  await page.getByRole('combobox', { name: 'Bands' }).selectOption('Raw bins');
  await page.getByRole('combobox', { name: 'FFT size' }).selectOption('128 points');
  await expect.poll(atOneKilohertz).toMatch(/^1,125 Hz/);
});

test('clipped places and those that would clip are marked, follow the settings, and play at a click', async () => {
  const folder = scratch();
  const wave = 'if(between(t,2,2.09),2,if(between(t,7,7.05),0.9,0.02))*sin(2*PI*1000*t)';
  ffmpeg('-f', 'lavfi', '-i', `aevalsrc='${wave}':s=48000:d=10`, join(folder, 'spiky.flac'));
  const { page, server } = await inspect(folder, /spiky/);
  const marks = (kind) =>
    page.locator(`rect.${kind}`).evaluateAll((rects) => rects.map(({ x }) => Math.round(x.baseVal.value / 100)));
  await page.getByText('Already clipped').first().waitFor();
  expect(await marks('clipped')).toEqual([2]);
  expect(await marks('would-clip')).toEqual([]);

  await server.call('settings.set', { clip: 'off', target: -5 });
  const [id] = await server.call('tracks.ids', {});
  await server.call('tracks.setOffset', { id, offsetDb: 6 });
  await expect.poll(() => marks('would-clip')).toEqual([2, 7]);
  await page.getByText(/Would clip by/).waitFor();

  const requested = page.waitForRequest(/\/preview\/\d/);
  await page.getByRole('img', { name: 'Waveform' }).getByRole('presentation').click();
  expect(Number(new URL((await requested).url()).searchParams.get('frame')) / 48000).toBeCloseTo(5, 1);
  expect(await accessibilityFaults(page)).toEqual([]);
});
