import { renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { goTo, openApp } from '../support/browser.ts';
import { idle } from '../support/engine.ts';
import { scratch } from '../support/files.ts';
import { FFMPEG, makeTone } from '../support/programs.ts';
import { testServer } from '../support/server.ts';
import { button, card, chooseFromMenu, collection, hashes, listed } from './collection.ts';

test('folders are excluded, included again, shown as offline and removed, and no file changes', async () => {
  const folder = collection();
  const before = hashes(folder);
  const { page } = await openApp({ folders: [folder] });
  const entry = page.getByRole('list', { name: 'Folders' }).getByRole('listitem');

  await chooseFromMenu(card(page, 'Quiet Hours'), 'Exclude from library…');
  await button(page.getByRole('dialog'), 'Exclude').click();
  await expect.poll(() => listed(page)).toHaveLength(2);
  await goTo(page, 'Folders');
  await page.getByLabel('Name or pattern to exclude').fill('*.mp3');
  await page.keyboard.press('Enter');
  await entry.getByText('2 tracks').waitFor();
  await button(page.getByRole('listitem').filter({ hasText: 'Quiet Hours' }), 'Include again').click();
  await entry.getByText('4 tracks').waitFor();
  await button(page, 'Choose a folder…').click();
  await button(page.getByRole('dialog', { name: 'Leave a folder out' }), 'Cancel').click();

  renameSync(folder, `${folder}-unplugged`);
  await button(entry, 'Rescan').click();
  await entry.getByText('Offline. Its 4 tracks').waitFor();
  await goTo(page, 'Albums');
  await card(page, 'Quiet Hours').getByText('Offline').waitFor();
  renameSync(`${folder}-unplugged`, folder);
  await goTo(page, 'Folders');
  await button(entry, 'Rescan').click();
  await entry.getByText('4 tracks', { exact: true }).waitFor();

  await button(entry, 'Remove from library').click();
  await button(page.getByRole('dialog'), 'Remove').click();
  await page.getByRole('heading', { name: 'No folders yet' }).waitFor();
  expect(hashes(folder)).toEqual(before);
});

test('an empty folder says what to do, and music that arrives in it appears by itself', async () => {
  const folder = scratch();
  const { page, server } = await openApp();
  await server.call('folders.add', { path: folder });
  await page.getByRole('heading', { name: 'No music yet' }).waitFor();
  makeTone(join(folder, 'New', 'a.flac'), { tags: { album: 'New', artist: 'Arrival' } });
  await expect.poll(() => listed(page)).toEqual(['New, Arrival']);
});

test.skipIf(process.platform === 'win32')('a scan shows its progress, and pauses, resumes and cancels', async () => {
  const gate = join(scratch(), 'gate');
  const decoder = join(scratch(), 'ffmpeg');
  const script = `case "$*" in *Music*) while [ -e '${gate}' ]; do sleep 0.1; done;; esac; exec '${FFMPEG}' "$@"`;
  writeFileSync(decoder, `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  writeFileSync(gate, '');
  const { page, server } = await openApp({ server: await testServer({ env: { EVENGAIN_FFMPEG: decoder } }) });
  const activity = page.getByRole('region', { name: 'Activity' });

  await server.call('folders.add', { path: collection() });
  await activity.getByText('0 of 5').waitFor();
  await button(activity, 'Pause').click();
  await activity.getByText('Paused').waitFor();
  expect(await server.call('activities.list')).toMatchObject([{ paused: true }]);
  await button(activity, 'Resume').click();
  await activity.getByText('Measuring').waitFor();
  await button(activity, 'Cancel').click();
  await idle(server);
  expect((await server.call('overview')).tracks).toMatchObject({ all: 5, measuring: 5, damaged: 0 });
  await card(page, 'Quiet Hours').getByText('Waiting').waitFor();
  await goTo(page, 'Overview');
  await page.getByText('5 tracks are not measured yet.').waitFor();

  rmSync(gate);
  await goTo(page, 'Folders');
  await button(page, 'Rescan').click();
  await goTo(page, 'Albums');
  await expect.poll(() => page.getByRole('grid').getByText('Untagged').count()).toBe(3);
});

test('a notice from before the window opened is shown until it is dismissed', async () => {
  const dataDir = scratch();
  writeFileSync(join(dataDir, 'library.sqlite'), 'not a database'.repeat(100));
  const { page, server } = await openApp({ server: await testServer({ dataDir }) });
  await page.getByText('damaged').waitFor();
  await button(page, 'Dismiss').click();
  await page.getByText('damaged').waitFor({ state: 'detached' });
  expect(await server.call('notices.list')).toEqual([]);
});
