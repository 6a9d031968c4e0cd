import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { accessibilityFaults, goTo, openApp } from '../support/browser.ts';
import { button, card, chooseFromMenu, collection, row, toast } from './collection.ts';

test('axe finds no serious fault on any screen, in either theme', async () => {
  const folder = collection();
  writeFileSync(join(folder, 'Café Nights', 'Broken.flac'), 'not audio');
  const { page, server } = await openApp({ viewport: { width: 900, height: 600 } });
  const dialog = page.getByRole('dialog');
  const check = async (screen, sign) => {
    await sign.first().waitFor();
    expect.soft(await accessibilityFaults(page), screen).toEqual([]);
  };
  const checkDialog = async (screen, sign) => {
    await check(screen, sign);
    await page.keyboard.press('Escape');
    await dialog.waitFor({ state: 'detached' });
  };

  await check('welcome', button(page, 'Add your music folder'));
  await button(page, 'Add your music folder').click();
  await checkDialog('chooser', page.getByRole('group', { name: 'Places' }).getByRole('button'));

  await server.call('scan', { selection: { paths: [folder] } });
  await server.call('settings.set', { clip: 'off', exclude: ['Podcasts'] });
  const [{ id }] = (await server.call('albums.list', { search: 'Dusk' })).rows;
  await server.call('albums.setOffset', { id, offsetDb: 20 });
  await card(page, 'Quiet Hours').click({ button: 'right' });
  await check('covers and menu', page.getByRole('menu'));
  await page.getByRole('menuitem', { name: 'Review, then level…' }).click();
  await check('review', button(dialog, 'Level 2 tracks'));
  await button(dialog, 'Level 2 tracks').click();
  await page.getByRole('radio', { name: 'Table' }).check();
  await check('table of albums, with a toast', toast(page, 'Levelled'));
  await button(page, 'Details').click();
  await checkDialog('result', dialog);

  await goTo(page, 'Tracks');
  await check('tracks', row(page, 'Dusk'));
  await row(page, 'Dusk').dblclick();
  await check('album', page.getByText('This album would clip'));
  await page.getByRole('radio', { name: 'Tags' }).check();
  await row(page, 'Dusk').dblclick();
  await checkDialog('tags and track', dialog);
  await chooseFromMenu(row(page, 'Dusk'), 'Make louder or quieter…');
  await checkDialog('offset', dialog);

  for (const [name, sign] of [
    ['Overview', page.getByRole('figure')],
    ['History', button(page, 'Files')],
    ['Folders', button(page, 'Include again')],
    ['Settings', button(page, 'Restore defaults')],
  ]) {
    await goTo(page, name);
    await check(name, sign);
  }
}, 600_000);
