import { join } from 'node:path';
import { expect, test } from 'vitest';
import { goTo, openApp } from '../support/browser.ts';
import { idle } from '../support/engine.ts';
import { scratch } from '../support/files.ts';
import { makeTone } from '../support/programs.ts';
import { button, card, chooseFromMenu, collection, listed, row, toast } from './collection.ts';

const cells = async (item) =>
  (await item.getByRole('gridcell').allInnerTexts()).map((text) => text.replace(/\s+/g, ' ').trim());

test('an album shows each track’s figures, and stored tags against proposed ones', async () => {
  const folder = scratch();
  const tags = { title: 'Tone', album: 'Tagged', REPLAYGAIN_TRACK_GAIN: '-1.25 dB' };
  makeTone(join(folder, 'tone.flac'), { db: -23, seconds: 4, tags });
  const { page } = await openApp({ folders: [folder] });

  await card(page, 'Tagged').click();
  await expect
    .poll(() => cells(row(page, 'Tone')))
    .toEqual(expect.arrayContaining(['−23.0 LUFS', '+5.0 dB', '−23.0 dB', '0.0 LU', '0:04', 'Needs update']));
  await page.getByRole('radio', { name: 'Tags' }).check();
  const [, trackGain, trackPeak] = await cells(row(page, 'Tone'));
  expect(trackGain).toMatch(/^−1\.25 dB becomes \+(4\.9|5\.0)\d dB$/);
  expect(trackPeak).toMatch(/^No tag becomes 0\.070[78]/);

  await row(page, 'Tone').dblclick();
  await page.getByText('Every place that holds gain').click();
  expect(await page.getByRole('table', { name: 'Gain fields' }).innerText()).toMatch(
    /REPLAYGAIN_TRACK_GAIN\s+Vorbis comment\s+-1\.25 dB/,
  );
});

test('a manual offset that would clip says by how much, and either remedy ends it', async () => {
  const { page, server } = await openApp({ folders: [collection()] });
  await server.call('settings.set', { clip: 'off' });
  const adjustBy = async (item, db) => {
    await chooseFromMenu(item, 'Make louder or quieter…');
    await page.getByLabel('Adjustment in dB').fill(db);
    await button(page, 'Save').click();
  };

  // The album peaks at -10 dB and needs -8 dB, so 20 dB more take it 2 dB over.
  await adjustBy(card(page, 'Café Nights'), '20');
  await card(page, 'Café Nights').click();
  await page.getByText(/This album would clip by 2\.0\sdB/).waitFor();
  await button(page, 'Turn down just enough').click();
  await page.getByText(/You have adjusted its gain by \+(17\.9|18\.0)\sdB/).waitFor();
  expect(await page.getByText('would clip').count()).toBe(0);

  await adjustBy(row(page, 'Dusk'), '21');
  await row(page, 'Dusk')
    .getByText(/Would clip by 3\.0\sdB/)
    .waitFor();
  await button(page, 'Always prevent clipping').click();
  await row(page, 'Dusk')
    .getByText(/Held back 3\.0\sdB/)
    .waitFor();
  expect(await server.call('settings.get')).toMatchObject({ clip: 'always' });
});

test('albums are merged, split and marked as singles, and a rescan keeps that', async () => {
  const { page, server } = await openApp({ folders: [collection()] });
  const shapes = async () =>
    (await server.call('albums.list', { sort: 'tracks' })).rows.map(({ trackCount, singles }) => [trackCount, singles]);

  await card(page, 'Quiet Hours').click({ modifiers: ['ControlOrMeta'] });
  await card(page, '夜の海辺').click({ modifiers: ['ControlOrMeta'] });
  await button(page, 'Merge into one album').click();
  await expect.poll(() => listed(page)).toHaveLength(2);
  await chooseFromMenu(card(page, 'Café Nights'), 'Treat folder as loose singles');
  await toast(page, 'loose singles').waitFor();

  await goTo(page, 'Tracks');
  await chooseFromMenu(row(page, 'Hush'), 'Split off as an album');
  await toast(page, 'Made one album of “Hush”').waitFor();
  await server.call('folders.rescan');
  await idle(server);
  expect((await shapes()).sort()).toEqual([
    [1, false],
    [2, false],
    [2, true],
  ]);

  await row(page, 'Hush').dblclick();
  await button(page.locator('header'), 'More actions').click();
  await page.getByRole('menuitem', { name: 'Group automatically again' }).click();
  await expect.poll(async () => (await server.call('albums.list')).rows.filter(({ manual }) => manual).length).toBe(1);
});
