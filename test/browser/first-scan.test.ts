import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { pooled, track } from '../support/albums.ts';
import { accessibilityFaults, goTo, openApp } from '../support/browser.ts';
import { idle } from '../support/engine.ts';
import { scratch } from '../support/files.ts';
import { gatedDecoder } from '../support/gated-decoder.ts';
import { ffmpeg } from '../support/programs.ts';
import { button, card, chooseFromMenu, gainTag, row, toast } from './collection.ts';

const HELD = { REPLAYGAIN_TRACK_GAIN: '-1.00 dB', REPLAYGAIN_ALBUM_GAIN: '-2.50 dB' };

/** Three albums of two tracks, which a scan takes in the order Alpha, Beta, Gamma. They are too long to be decoded together. */
const albumsMade = scratch();
for (const [index, album] of ['Alpha', 'Beta', 'Gamma'].entries()) {
  for (const number of [1, 2]) {
    const tags = { album, title: `${album}${number}`, track: number, ...(album === 'Gamma' && HELD) };
    track(albumsMade, `${album}/${album}${number}.flac`, { db: -6 * number, seconds: 78 - 16 * index, tags });
  }
}
ffmpeg('-f', 'lavfi', '-i', 'color=teal:s=64x64', '-frames:v', '1', join(albumsMade, 'Gamma', 'cover.png'));

/** The decoder holds the first file. */
async function duringFirstScan() {
  const music = scratch();
  cpSync(albumsMade, music, { recursive: true });
  const decoder = gatedDecoder();
  // Covers are scaled by the same program.
  decoder.allow('mjpeg');
  const { page, server } = await openApp();
  await server.call('settings.set', { ffmpeg: decoder.path, jobs: 1, clip: 'off', target: -5 });
  await server.call('folders.add', { path: music });
  await expect.poll(decoder.started).toEqual(['Alpha1']);
  return { music, decoder, page, server, activities: page.getByRole('region', { name: 'Activity' }) };
}

describe.skipIf(process.platform === 'win32')('during a first scan', () => {
  test('albums show their covers and the gain that they hold, and no figure passes for final', async () => {
    const { decoder, page, server, activities } = await duringFirstScan();
    const gamma = card(page, 'Gamma');
    await gamma.getByText(/has −2\.5\sdB/).waitFor();
    await expect.poll(() => gamma.locator('img').evaluate((image) => image.naturalWidth)).toBeGreaterThan(0);
    await activities.getByText('0 of 6').waitFor();

    // This track would clip, so a warning that came too early would show.
    const [first] = (await server.call('tracks.list', { search: 'Alpha1' })).rows;
    await server.call('tracks.setOffset', { id: first.id, offsetDb: 12 });
    decoder.allow('Alpha1');
    await goTo(page, 'Overview');
    await page.getByRole('heading', { name: '1 of 6 tracks measured' }).waitFor();
    await page.getByText('These figures are not final. They leave out 5 tracks').waitFor();
    expect(await page.getByRole('main').innerText()).not.toContain('of music');
    expect(await accessibilityFaults(page)).toEqual([]);
    await button(page, 'Show').click();
    await button(page, 'Not measured yet 3').waitFor();
    expect(await card(page, 'Alpha').innerText()).not.toMatch(/dB|clip/);

    await card(page, 'Alpha').click();
    await page.getByText('Its figures appear once 1 more track is measured.').waitFor();
    expect(await page.locator('header').innerText()).not.toMatch(/dB|clip/);
    decoder.allow('.flac');
    await page
      .locator('header')
      .getByText(/would clip/)
      .waitFor();
    await goTo(page, 'Overview');
    await page.getByText(/3 albums, 6 tracks, 6 minutes of music/).waitFor();
    expect(await page.getByRole('main').innerText()).not.toMatch(/not final|so far/);
  });

  test('an album that is opened or played is measured next, without a card of its own', async () => {
    const { decoder, page, server, activities } = await duringFirstScan();
    await card(page, 'Gamma').click();
    await page.getByText(/Its files hold an album gain of −2\.5\sdB/).waitFor();
    await expect.poll(decoder.started).toEqual(['Alpha1', 'Gamma1']);
    decoder.allow('Gamma1');
    await row(page, 'Gamma1')
      .getByText(/−6\.0\sLUFS/)
      .waitFor();
    expect(await server.call('activities.list', {})).toHaveLength(2);
    expect(await activities.count()).toBe(1);
    decoder.allow('Gamma2');
    await page.locator('header').getByText('As recorded').waitFor();

    decoder.allow('Beta');
    await goTo(page, 'Tracks');
    await chooseFromMenu(row(page, 'Beta2'), 'Play');
    await page
      .getByRole('region', { name: 'Player' })
      .getByText(/Turned up 7\.0\sdB/)
      .waitFor();
    decoder.allow('.flac');
  });

  test('Level can be pressed at once, and writes each album when it is whole', async () => {
    const { music, decoder, page, activities } = await duringFirstScan();
    await button(page, 'Level 6 tracks').click();
    await activities.filter({ hasText: 'Levelling' }).getByText('0 of 6 measured').waitFor();
    await activities.filter({ hasText: 'Measuring' }).getByText('Waiting its turn').waitFor();

    decoder.allow('Alpha');
    await card(page, 'Alpha').getByText('Up to date').waitFor();
    expect(gainTag(join(music, 'Beta', 'Beta1.flac'))).toBeNull();
    decoder.allow('.flac');
    await toast(page, 'Levelled 6 tracks.').waitFor();
    expect(gainTag(join(music, 'Alpha', 'Alpha2.flac'), 'ALBUM')).toBeCloseTo(-5 - pooled(-6, -12), 0);
  });

  test('a bake has a card of its own name', async () => {
    const { decoder, server, activities } = await duringFirstScan();
    const baking = server.call('apply', { selection: { query: {} }, bake: 'album' });
    await activities.getByText('Baking').waitFor();
    expect(await activities.getByText('Levelling').count()).toBe(0);
    decoder.allow('.flac');
    await baking;
  });

  test('a scan that was stopped can be taken up again', async () => {
    const { decoder, page, server, activities } = await duringFirstScan();
    await button(activities, 'Cancel').click();
    const rest = page.getByRole('region', { name: 'Not measured' });
    await rest.getByText('6 tracks are not measured yet.').waitFor();
    decoder.allow('.flac');
    await button(rest, 'Go on measuring').click();
    await card(page, 'Gamma').getByText('Needs update').waitFor();
    await idle(server);
    await rest.waitFor({ state: 'detached' });
  });
});
