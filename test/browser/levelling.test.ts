import { linkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { hasShell, wrappedFfmpeg } from '../export/copies.ts';
import { accessibilityFaults, goTo, openApp } from '../support/browser.ts';
import { idle } from '../support/engine.ts';
import { scratch } from '../support/files.ts';
import { makeTone } from '../support/programs.ts';
import { testServer } from '../support/server.ts';
import {
  button,
  card,
  changedSince,
  chooseFromMenu,
  collection,
  gainTag,
  hashes,
  listed,
  row,
  toast,
} from './collection.ts';

test('from the first screen: add a folder, level it, and undo back to every original SHA-256', async () => {
  const folder = collection();
  const before = hashes(folder);
  const { page, server } = await openApp();

  await button(page, 'Add your music folder').click();
  await page.getByLabel('Path').fill(join(folder, 'missing'));
  await button(page, 'Add this folder').click();
  await page.getByRole('alert').getByText('missing cannot be opened').waitFor();
  await page.getByLabel('Path').fill(join(folder, '..'));
  await page.keyboard.press('Enter');
  await button(page.getByRole('group', { name: 'Folders' }), 'Music').click();
  await button(page, 'Quiet Hours').waitFor();
  await button(page, 'Add this folder').click();

  await expect.poll(() => listed(page)).toEqual(['Quiet Hours, Amber', '夜の海辺, Minato', 'Café Nights, Zoë']);
  await expect
    .poll(() =>
      card(page, 'Café Nights')
        .locator('img')
        .evaluate((image) => image.naturalWidth),
    )
    .toBeGreaterThan(0);
  await idle(server);
  expect(changedSince(before, folder)).toEqual([]);

  await button(page, 'Level 5 tracks').click();
  await toast(page, 'Levelled 5 tracks.').waitFor();
  expect(changedSince(before, folder)).toHaveLength(5);
  expect(gainTag(join(folder, 'Quiet Hours', 'Hush.flac'))).toBeCloseTo(5, 1);
  expect(gainTag(join(folder, 'Café Nights', 'Dusk.flac'), 'ALBUM')).toBeCloseTo(-8, 1);
  await button(page, 'Up to date 3').waitFor();

  await button(toast(page, 'Levelled'), 'Undo').click();
  await toast(page, 'Restored 5 tracks.').waitFor();
  expect(hashes(folder)).toEqual(before);
  await button(page, 'Untagged 3').waitFor();
});

test('a track, an album and a selection are each levelled and undone alone', async () => {
  const folder = collection();
  const before = hashes(folder);
  const { page } = await openApp({ folders: [folder] });
  const selection = page.getByRole('group', { name: 'Selection' });

  await card(page, 'Quiet Hours').click();
  await row(page, 'Hush').click();
  await button(selection, 'Level').click();
  await toast(page, 'Levelled 1 track.').waitFor();
  expect(changedSince(before, folder)).toEqual(['Quiet Hours/Hush.flac']);
  await button(page, 'Level album').click();
  await toast(page, 'Levelled 1 track. 1 unchanged.').waitFor();
  await button(page.locator('header'), 'Undo').click();
  await toast(page, 'Restored 2 tracks.').waitFor();
  expect(hashes(folder)).toEqual(before);

  await goTo(page, 'Tracks');
  await row(page, 'Dusk').click();
  await row(page, 'Tide').click({ modifiers: ['ControlOrMeta'] });
  await page.keyboard.press('ControlOrMeta+Enter');
  await toast(page, 'Levelled 2 tracks.').waitFor();
  expect(changedSince(before, folder)).toEqual(['Café Nights/Dusk.flac', '夜の海辺/Tide.mp3']);

  await page.keyboard.press('ControlOrMeta+z');
  await button(page, 'Restore 2 tracks').click();
  await toast(page, 'Restored 2 tracks.').waitFor();
  expect(hashes(folder)).toEqual(before);
});

test('a review counts first, shows old against new one click further and writes nothing; the result names what was skipped and what failed', async () => {
  const folder = collection();
  linkSync(join(folder, 'Quiet Hours', 'Hush.flac'), join(scratch(), 'backup.flac'));
  writeFileSync(join(folder, 'Quiet Hours', 'Broken.flac'), 'not audio');
  const before = hashes(folder);
  const { page } = await openApp({ folders: [folder] });
  const file = (name) =>
    page
      .getByRole('list', { name: 'Files' })
      .getByRole('listitem')
      .filter({ has: page.locator('strong', { hasText: name }) });

  await goTo(page, 'Overview');
  await button(page, 'Review first').click();
  const dialog = page.getByRole('dialog');
  const albums = dialog.getByRole('list', { name: 'Albums' }).getByRole('button', { expanded: false });
  await button(dialog, '4 newly tagged').waitFor();
  await button(dialog, /^\d to be copied/).waitFor();
  await dialog.getByText('1 track is damaged or could not be measured.').waitFor();
  await expect.poll(() => albums.locator('strong').allInnerTexts()).toEqual(['Quiet Hours', '夜の海辺', 'Café Nights']);
  expect(await dialog.innerText()).not.toContain('REPLAYGAIN');
  expect(await accessibilityFaults(page)).toEqual([]);
  await albums.filter({ hasText: '1 newly tagged · 1 skipped' }).click();
  expect(await file('Murmur.flac').innerText()).toMatch(/REPLAYGAIN_TRACK_GAIN\s+none\s+\+?(4\.9|5\.0)\d dB/);
  await button(dialog, /^1 skipped The file has 2 hard links/).click();
  await dialog.getByRole('heading', { name: '1 album' }).waitFor();
  await expect.poll(() => file('.flac').allInnerTexts()).toEqual([expect.stringContaining('Hush.flac')]);
  await button(dialog, 'Cancel').click();
  expect(hashes(folder)).toEqual(before);

  await page.keyboard.press('ControlOrMeta+Enter');
  await button(page.getByRole('dialog'), 'Level 4 tracks').click();
  await button(toast(page, 'Levelled 4 tracks. 1 skipped, 1 failed.'), 'Details').click();
  expect(await file('Hush.flac').innerText()).toMatch(/Skipped[^]*link/);
  expect(await file('Broken.flac').innerText()).toContain('Failed');
  await button(page.getByRole('dialog'), 'Undo').click();
  await toast(page, 'Restored 4 tracks.').waitFor();
  expect(hashes(folder)).toEqual(before);
});

test.skipIf(!hasShell)('a review says that it is only looking, and closing it cancels no other job', async () => {
  const folder = collection();
  const { page, server } = await openApp({ folders: [folder] });
  await idle(server);
  await server.call('settings.set', { ffmpeg: wrappedFfmpeg('exec sleep 100') });
  makeTone(join(folder, 'Quiet Hours', 'New.flac'), { db: -30, tags: { album: 'Quiet Hours' } });
  const changes = async () => (await server.call('activities.list', {})).filter(({ kind }) => kind === 'apply');

  await chooseFromMenu(card(page, 'Quiet Hours'), 'Review, then level…');
  await page.getByText('Only looking').waitFor();
  const writing = server.call('apply', { selection: { paths: [folder] } }).catch(() => {});
  await expect.poll(changes).toHaveLength(2);
  await button(page.getByRole('dialog'), 'Cancel').click();
  await expect.poll(changes).toMatchObject([{ dryRun: false, cancelling: false }]);
  await server.call('activities.cancel', { id: (await changes())[0].id });
  await writing;
});

test('clear, bake and unbake are explained before they write', async () => {
  const folder = collection();
  const tide = join(folder, '夜の海辺', 'Tide.mp3');
  const { page, server } = await openApp({ folders: [folder] });
  const dialog = page.getByRole('dialog');
  const album = card(page, '夜の海辺');

  await chooseFromMenu(album, 'Bake gain in…');
  await dialog.getByText('for players that ignore tags').waitFor();
  await button(dialog, 'Review…').click();
  await button(dialog, '1 baked').waitFor();
  await button(dialog, 'Bake gain into 1 track').click();
  await toast(page, 'Baked gain into 1 track.').waitFor();
  expect(Math.abs(gainTag(tide))).toBeLessThan(1.5);

  await chooseFromMenu(album, 'Unbake…');
  await dialog.getByText('out of the audio again').waitFor();
  await button(dialog, 'Unbake 1 track').click();
  await toast(page, 'Unbaked 1 track.').waitFor();
  await server.call('apply', { selection: { paths: [tide] } });
  expect(gainTag(tide)).toBeLessThan(-11);

  await chooseFromMenu(album, 'Clear gain tags…');
  await dialog.getByText('Removes every gain tag').waitFor();
  await button(dialog, 'Clear the gain tags of 1 track').click();
  await toast(page, 'Cleared the gain tags of 1 track.').waitFor();
  expect(gainTag(tide)).toBeNull();
});

test('after a restart, the history undoes an older batch, and forgets on request', async () => {
  const folder = collection();
  const before = hashes(folder);
  const earlier = await testServer();
  await earlier.call('scan', { selection: { paths: [folder] } });
  for (const album of ['Quiet Hours', '夜の海辺'])
    await earlier.call('apply', { selection: { paths: [join(folder, album)] } });
  await earlier.stop();

  const { page } = await openApp({ server: await testServer({ dataDir: earlier.dataDir }) });
  await goTo(page, 'History');
  const batches = page.getByRole('list', { name: 'Changes' }).getByRole('listitem');
  const older = batches.filter({ hasText: 'Levelled 2 tracks' });
  await button(older, 'Files').click();
  await page.getByRole('dialog').getByText('Murmur.flac').waitFor();
  await page.keyboard.press('Escape');
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  await button(older, 'Undo').click();
  await toast(page, 'Restored 2 tracks.').waitFor();
  // As plain text, this would also match the "1 undone" of an undo that is half done.
  await older.getByText(/· Undone/).waitFor();
  expect(changedSince(before, folder)).toEqual(['夜の海辺/Tide.mp3']);

  await button(older, 'Forget this and older changes').click();
  await button(page.getByRole('dialog'), 'Forget').click();
  await expect.poll(() => batches.allInnerTexts()).toEqual([expect.stringContaining('Levelled 1 track')]);
});
