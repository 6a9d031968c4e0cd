import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { goTo, openApp } from '../support/browser.ts';
import { button, card, changedSince, collection, hashes } from './collection.ts';

test('a preset changes the figures at once, and a target out of range is refused', async () => {
  const { page, server } = await openApp({ folders: [collection()] });
  await card(page, 'Quiet Hours')
    .getByText(/\+5\.0\sdB/)
    .waitFor();
  await goTo(page, 'Settings');
  await button(page, /^Streaming/).click();
  await page.getByLabel('Target in LUFS').fill('-3');
  await page.keyboard.press('Enter');
  await page.getByLabel('Opus tags').selectOption('Both');
  await page.getByRole('switch', { name: 'Keep modification times' }).check();
  await expect.poll(() => server.call('settings.get')).toMatchObject({ target: -14, opus: 'both', keepMtime: true });

  await goTo(page, 'Albums');
  await card(page, 'Quiet Hours')
    .getByText(/\+9\.0\sdB/)
    .waitFor();
  await goTo(page, 'Overview');
  await page.getByText(/Target −14\.0\sLUFS/).waitFor();
  await page.getByRole('img', { name: 'As recorded: most tracks are spread over 17 dB' }).waitFor();
  await page.getByRole('img', { name: 'Once levelled: most tracks are all at one level' }).waitFor();
});

test('with “Always review first”, Level waits for the user’s word', async () => {
  const folder = collection();
  const before = hashes(folder);
  const { page } = await openApp({ folders: [folder] });
  await goTo(page, 'Settings');
  await page.getByRole('switch', { name: 'Always review first' }).check();
  await goTo(page, 'Overview');
  await button(page, 'Level 5 tracks').click();
  const confirm = button(page.getByRole('dialog'), 'Level 5 tracks');
  await confirm.waitFor();
  expect(changedSince(before, folder)).toEqual([]);
  await confirm.click();
  await page.getByRole('heading', { name: 'Your music plays at one loudness' }).waitFor();
  expect(changedSince(before, folder)).toHaveLength(5);
});

test('reports are saved as CSV and JSON', async () => {
  const { page } = await openApp({ folders: [collection()] });
  const saved = async (name) => {
    const [download] = await Promise.all([page.waitForEvent('download'), button(page, name).click()]);
    return readFileSync(await download.path(), 'utf8');
  };
  await goTo(page, 'Settings');
  expect(await saved('Save CSV')).toContain('Café Nights');
  expect(JSON.parse(await saved('Save JSON')).tracks).toHaveLength(5);
});
