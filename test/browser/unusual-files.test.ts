import { mkdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { accessibilityFaults, goTo, openApp } from '../support/browser.ts';
import { scratch } from '../support/files.ts';
import { ffmpeg, makeTone } from '../support/programs.ts';
import { testServer } from '../support/server.ts';
import { wrappedFfmpeg, hasShell } from '../export/copies.ts';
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

const caveats = (page) => page.getByRole('list', { name: 'Not levelled' }).getByRole('listitem');

/** Passes AC-3 bursts off as samples. Another `dataType` than 1 in their IEC 61937 headers makes them undecodable. */
function makeBitstream(path, tone, dataType) {
  const bursts = ffmpeg('-i', tone, '-ar', '48000', '-c:a', 'ac3', '-f', 'spdif', 'pipe:1');
  for (let at = 0; at < bursts.length; at += 6144) bursts.writeUInt16LE(dataType, at + 4);
  const raw = join(scratch(), 'bursts.raw');
  writeFileSync(raw, bursts);
  ffmpeg('-f', 's16le', '-ar', '48000', '-ac', '2', '-i', raw, '-metadata', 'album=Odd', path);
}

test('a download that is cut short is named, left alone, and written only after a warning', async () => {
  const folder = collection();
  const half = makeTone(join(folder, 'Quiet Hours', 'Half.flac'), {
    db: -23,
    seconds: 4,
    tags: { title: 'Half', album: 'Quiet Hours', artist: 'Amber', track: 3 },
  });
  truncateSync(half, Math.round(readFileSync(half).length * 0.6));
  const before = hashes(folder);
  const { page } = await openApp({ folders: [folder] });

  await button(page, 'Level 5 tracks').click();
  await toast(page, 'Levelled 5 tracks.')
    .getByText(/incomplete.*Half\.flac/)
    .waitFor();
  await goTo(page, 'Overview');
  await page.getByRole('heading', { name: '5 of 6 tracks are levelled' }).waitFor();
  expect(await caveats(page).allInnerTexts()).toEqual([
    expect.stringContaining('1 track may still be arriving'),
    expect.stringContaining('1 album is incomplete.'),
  ]);
  expect(await accessibilityFaults(page)).toEqual([]);
  await button(caveats(page).first(), 'Show').click();
  await button(page, 'Still arriving 1').waitFor();
  await row(page, 'Half').getByText('May still be arriving').waitFor();

  await chooseFromMenu(row(page, 'Half'), 'Level');
  await button(toast(page, 'Nothing was written. 1 skipped.'), 'Write anyway…').click();
  const warning = page.getByRole('dialog', { name: 'Write to “Half.flac” anyway?' });
  await warning.waitFor();
  expect(changedSince(before, folder)).not.toContain('Quiet Hours/Half.flac');
  await button(warning, 'Write anyway').click();
  await toast(page, 'Levelled 1 track.').waitFor();
  expect(gainTag(half)).toBeCloseTo(5, 1);
});

test('an album that has lost a track names it, and shows and keeps the album gain that its files hold', async () => {
  const folder = collection();
  const loud = makeTone(join(folder, 'Quiet Hours', 'Roar.flac'), {
    db: -8,
    tags: { title: 'Roar', album: 'Quiet Hours', artist: 'Amber', track: 3 },
  });
  const { page, server } = await openApp({ folders: [folder] });
  await server.call('apply', { selection: { paths: [folder] } });
  const hush = join(folder, 'Quiet Hours', 'Hush.flac');
  const heldDb = gainTag(hush, 'ALBUM');
  const heldText = `−${(-heldDb).toFixed(1)}\u00a0dB`;
  writeFileSync(loud, 'no longer audio');
  await server.call('scan', { selection: { paths: [folder] } });

  await card(page, 'Quiet Hours').getByText('Incomplete').waitFor();
  expect(await card(page, 'Quiet Hours').innerText()).toContain(heldText);
  await card(page, 'Quiet Hours').click();
  await page
    .getByText(`“Roar.flac” cannot be read. The album gain that its files hold, ${heldText}, is kept`)
    .waitFor();
  expect(await row(page, 'Hush').innerText()).toContain(heldText);
  await chooseFromMenu(row(page, 'Hush'), 'Review, then level…');
  await page
    .getByRole('region', { name: 'Notes' })
    .getByText(/Roar\.flac.*kept/)
    .waitFor();
  await button(page.getByRole('dialog'), 'Cancel').click();
  await goTo(page, 'Overview');
  await caveats(page).getByText('1 track is damaged or could not be measured.').waitFor();
});

test('levelling one track says that the rest of its album is now out of date', async () => {
  const folder = collection();
  const { page, server } = await openApp({ folders: [folder] });
  await server.call('apply', { selection: { paths: [folder] }, settings: { target: -14 } });
  await card(page, 'Quiet Hours').click();
  await chooseFromMenu(row(page, 'Hush'), 'Level');
  await toast(page, 'Levelled 1 track.')
    .getByText(/out of date.*Murmur\.flac/)
    .waitFor();
  await button(toast(page, 'Levelled 1 track.'), 'Details').click();
  await page.getByRole('region', { name: 'Notes' }).getByText('Murmur.flac').waitFor();
  expect(await accessibilityFaults(page)).toEqual([]);
});

test('what was left out is counted in a result and on the Overview, and listed as plain text under Folders', async () => {
  const folder = collection();
  makeTone(join(folder, '.stversions', 'Old.flac'));
  writeFileSync(join(folder, 'R&amp;B.m4p'), '');
  const { page } = await openApp({ folders: [folder] });

  await goTo(page, 'Folders');
  const entries = page.getByRole('region', { name: 'Left out' }).getByRole('listitem');
  await expect
    .poll(() => entries.allInnerTexts())
    .toEqual([
      expect.stringMatching(/^\.stversions\s+A hidden folder/),
      expect.stringMatching(/^R&amp;B\.m4p\s+A copy-protected file/),
    ]);
  await button(page.getByRole('list', { name: 'Folders' }), /^More/).click();
  await page.getByRole('menuitem', { name: 'Level', exact: true }).click();
  await button(toast(page, 'Levelled 5 tracks. 2 left out.'), 'Details').click();
  await expect.poll(() => page.getByRole('dialog').getByRole('listitem').count()).toBe(7);
  await button(page.getByRole('dialog'), 'Done').click();

  await goTo(page, 'Overview');
  await page.getByRole('heading', { name: '5 tracks are levelled' }).waitFor();
  await button(caveats(page).filter({ hasText: '2 files or folders' }), 'Show').click();
  await entries.first().waitFor();
  expect(await accessibilityFaults(page)).toEqual([]);
});

test('a disguised bitstream and a file with several streams are explained', async () => {
  const folder = join(scratch(), 'Odd');
  mkdirSync(folder);
  const tone = makeTone(join(scratch(), 'tone.flac'), { tags: { album: 'Odd' } });
  makeBitstream(join(folder, 'Surround.flac'), tone, 1);
  makeBitstream(join(folder, 'Foreign.flac'), tone, 22);
  ffmpeg('-i', tone, '-map', '0:a', '-map', '0:a', '-c', 'copy', join(folder, 'Twice.mka'));
  const { page } = await openApp({ folders: [folder] });

  await goTo(page, 'Tracks');
  await expect.poll(() => listed(page)).toHaveLength(3);
  await button(page, 'Level 2 tracks').waitFor();
  for (const [name, brief, whole] of [
    [/Surround/, 'AC-3 disguised as ordinary audio', 'The figures are those of the sound that it carries'],
    [/Foreign/, 'disguised as ordinary audio', 'Any gain would turn it into noise'],
    [/Twice/, 'Has several audio streams', 'This file has 2 audio streams.'],
  ]) {
    await row(page, name).getByText(brief).waitFor();
    await chooseFromMenu(row(page, name), 'Tags and details…');
    await page.getByRole('dialog').getByText(whole).waitFor();
    await page.keyboard.press('Escape');
    await page.getByRole('dialog').waitFor({ state: 'detached' });
  }
});

test.skipIf(!hasShell)('Measure again decodes the chosen album, and no other', async () => {
  const log = join(scratch(), 'decoded');
  const server = await testServer({ env: { EVENGAIN_FFMPEG: wrappedFfmpeg(`echo "$*" >> '${log}'`) } });
  const { page } = await openApp({ server, folders: [collection()] });
  await card(page, 'Quiet Hours').waitFor();
  writeFileSync(log, '');
  await chooseFromMenu(card(page, 'Quiet Hours'), 'Measure again');
  await toast(page, 'Measured 2 tracks again.').waitFor();
  expect(new Set(readFileSync(log, 'utf8').match(/\w+\.(flac|mp3)/g))).toEqual(new Set(['Hush.flac', 'Murmur.flac']));
});
