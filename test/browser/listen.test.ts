import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { accessibilityFaults, goTo, openApp } from '../support/browser.ts';
import { scratch } from '../support/files.ts';
import { makeTone } from '../support/programs.ts';
import { recordSpeakers, speakers } from './speakers.ts';

const HZ = 1000;
/** One lost sample of the loud tone leaves 0.06, and an abrupt switch at least 0.04. */
const CLICK = 0.003;

/** A stereo 1 kHz tone measures its peak level in LUFS, so its gain takes that peak to the target. */
function library(tracks) {
  const folder = scratch();
  for (const [name, db, seconds, options] of tracks)
    makeTone(join(folder, name), { db, seconds, rate: 16000, ...options });
  return folder;
}

const LONG_ALBUM = library([
  ['Album/1 Loud.flac', -6, 150, { rate: 44100 }],
  ['Album/2 Softer.flac', -12, 150],
]);
const ALBUM_LUFS = 10 * Math.log10((10 ** -0.6 + 10 ** -1.2) / 2);

async function listen(folder, name, beforeLoad = undefined) {
  const { page, server } = await openApp({
    folders: [folder],
    bypassCSP: true,
    beforeLoad: (blank) => Promise.all([recordSpeakers(blank), beforeLoad?.(blank)]),
  });
  const bar = page.getByRole('region', { name: 'Player' });
  if (name) {
    await goTo(page, 'Tracks');
    await page.getByRole('row', { name }).click({ button: 'right' });
    await page.getByRole('menuitem', { name: 'Play' }).click();
  }
  return {
    page,
    server,
    bar,
    out: speakers(page),
    hear: (mode) => bar.getByRole('radio', { name: mode }).check(),
    press: (button) => bar.getByRole('button', { name: button, exact: true }).click(),
    seconds: async () => Number(await bar.getByRole('slider', { name: 'Place' }).inputValue()),
  };
}

test('the level at the speakers changes by the gain, with no click, no gap between pieces and no loss of place', async () => {
  const { page, server, bar, out, hear, seconds } = await listen(LONG_ALBUM, '1 Loud');
  await out.expectLevel(-18);
  await out.play(1.5);
  const [from, secondsBefore] = [await out.place(), await seconds()];
  const streams = new Set();
  page.on('request', (request) => streams.add(new URL(request.url()).searchParams.get('stream')));

  await hear('Original');
  await out.expectLevel(-6);
  await hear('Album gain');
  await out.expectLevel(-6 + (-18 - ALBUM_LUFS));
  await hear('Track gain');
  await out.expectLevel(-18);
  await bar.getByText('Turned down 12.0 dB').waitFor();
  await server.call('settings.set', { target: -23 });
  await out.expectLevel(-23);
  await out.play(2);

  expect(await out.largestClick(from, HZ)).toBeLessThan(CLICK);
  expect(await seconds()).toBeGreaterThan(secondsBefore + 1.9);
  expect([...streams].filter(Boolean)).toHaveLength(1);
});

test('the meter and the spectrum show what is heard, ten times a second or more', async () => {
  const { page, bar, out, hear } = await listen(LONG_ALBUM, '1 Loud', (blank) =>
    blank.addInitScript(() => {
      const { setInterval } = window;
      window.periodsMs = [];
      window.setInterval = (tick, ms) => (window.periodsMs.push(ms), setInterval(tick, ms));
    }),
  );
  const meter = bar.getByRole('meter', { name: 'Left level' });
  await out.expectLevel(-18);
  await expect.poll(() => meter.getAttribute('aria-valuenow')).toBe('-21');
  expect(await meter.locator('span').count()).toBe(20);
  await hear('Original');
  await expect.poll(() => meter.getAttribute('aria-valuenow')).toBe('-9');
  expect(await meter.locator('.lit.green').count()).toBe(16);
  expect(await meter.locator('.lit.yellow').count()).toBeGreaterThan(0);

  const tallest = await bar
    .locator('[data-hz]')
    .evaluateAll(
      (bars) =>
        bars.toSorted((a, b) => b.getBoundingClientRect().height - a.getBoundingClientRect().height)[0].dataset.hz,
    );
  expect(tallest).toBe('1000');
  expect(Math.min(...(await page.evaluate(() => window.periodsMs)))).toBeLessThanOrEqual(100);
  expect(await accessibilityFaults(page)).toEqual([]);
});

test('buttons, keys and the media session pause, seek and change the track', async () => {
  const { page, bar, out, hear, press, seconds } = await listen(LONG_ALBUM, '1 Loud', (blank) =>
    blank.addInitScript(() => {
      window.mediaKeys = {};
      navigator.mediaSession.setActionHandler = (action, handler) => (window.mediaKeys[action] = handler);
    }),
  );
  const session = () =>
    page.evaluate(() => [navigator.mediaSession.metadata?.title, navigator.mediaSession.playbackState]);
  await hear('Original');
  await out.expectLevel(-6);
  const from = await out.place();
  await page.keyboard.press('Space');
  await out.expectSilence();
  await expect.poll(() => page.evaluate(() => window.audioContext.state)).toBe('suspended');
  expect(await session()).toEqual(['1 Loud', 'paused']);

  await bar.getByRole('slider', { name: 'Place' }).fill('60');
  for (const key of ['ArrowRight', 'ArrowRight', 'ArrowLeft']) await page.keyboard.press(key);
  expect(await seconds()).toBe(65);
  const requested = page.waitForRequest(/\/preview\/\d/);
  await press('Play');
  expect((await requested).url()).toContain(`frame=${65 * 48000}`);
  await out.expectLevel(-6);
  expect(await out.largestClick(from, HZ)).toBeLessThan(CLICK);

  await press('Previous track');
  await expect.poll(seconds).toBeLessThan(60);
  await press('Next track');
  await out.expectLevel(-12);
  expect(await session()).toEqual(['2 Softer', 'playing']);
  await page.evaluate(() => ['pause', 'previoustrack', 'previoustrack'].forEach((key) => window.mediaKeys[key]()));
  await out.expectLevel(-6);
  await press('Close the player');
  await out.expectSilence();
  expect(await bar.count()).toBe(0);
});

test('an album flows from track to track without a gap, in formats that the browser cannot play, and then ends', async () => {
  const folder = library([
    ['1 First.aiff', -6, 7.5, { rate: 48000 }],
    ['2 Second.m4a', -6, 6, { rate: 48000, args: ['-c:a', 'alac'] }],
  ]);
  const { bar, out } = await listen(folder, /First/);
  await out.expectLevel(-18);
  await out.play(1.5);
  const from = await out.place();
  await bar.getByText('2 Second').waitFor();
  await out.play(0.5);
  expect(await out.largestClick(from, HZ)).toBeLessThan(CLICK);
  await bar.getByRole('button', { name: 'Play', exact: true }).waitFor();
  await out.expectSilence();
});

test('effects are heard as they are set, and the original is still one switch away', async () => {
  const { page, out, press } = await listen(LONG_ALBUM, '1 Loud');
  await out.expectLevel(-18);
  await out.play(1.5);
  await press('Effects');
  const dialog = page.getByRole('dialog');
  const from = await out.place();
  await dialog.getByRole('slider', { name: 'Boost' }).fill('6');
  await out.expectLevel(-12);
  await dialog.getByRole('slider', { name: 'Boost' }).fill('18');
  await dialog.getByRole('slider', { name: 'Brickwall' }).fill('-3');
  await out.expectLevel(-3);
  await dialog.getByRole('radio', { name: 'Original' }).check();
  await out.expectLevel(-6);
  await dialog.getByRole('radio', { name: 'Track gain' }).check();
  await dialog.getByRole('switch', { name: 'Hear the effects' }).uncheck();
  await out.expectLevel(-18);
  expect(await out.largestClick(from, HZ)).toBeLessThan(CLICK);
  expect(await accessibilityFaults(page)).toEqual([]);
});

test('a shuffle sample plays very different albums before and after, and says so', async () => {
  const folder = library([
    ['Loud/loud.flac', -7, 6, { rate: 48000 }],
    ['Quiet/quiet.flac', -29, 6, { rate: 48000, channels: 1 }],
  ]);
  const { page, bar, out } = await listen(folder);
  await goTo(page, 'Overview');
  // A passage is over in seconds, so the page itself notes what it says and where in the sound it says it.
  await page.evaluate(() => {
    window.said = [];
    new MutationObserver(() => {
      const text = document.querySelector('[aria-label=Player] [role=status]')?.textContent;
      if (text && text !== window.said.at(-1)?.text) window.said.push({ text, place: window.heard.length });
    }).observe(document.body, { subtree: true, childList: true, characterData: true });
  });
  await page.getByRole('button', { name: 'Shuffle sample' }).click();
  await bar.getByRole('button', { name: 'Another sample' }).waitFor({ timeout: 120_000 });

  const said = await page.evaluate(() => window.said);
  const passages = [
    [/Before.* 11\.0\sdB louder than your target/, -7],
    [/Before.* 11\.0\sdB quieter than your target/, -29],
    [/After.* turned down 11\.0\sdB/, -18],
    [/After.* turned up 11\.0\sdB/, -18],
  ];
  expect(said.slice(0, -1).map(({ text }) => text)).toEqual(passages.map(([words]) => expect.stringMatching(words)));
  for (const [index, [, db]] of passages.entries()) {
    expect(await out.usualLevelDb(said[index].place, said[index + 1].place)).toBeCloseTo(db, 1);
  }
  expect(await accessibilityFaults(page)).toEqual([]);
});

test('a file that has gone is reported', async () => {
  const folder = library([['gone.flac', -6, 60]]);
  const { page, bar, out, press } = await listen(folder, /gone/);
  await out.expectLevel(-18);
  await press('Pause');
  await out.expectSilence();
  // The browser logs the error's status.
  page.removeAllListeners('console');
  renameSync(join(folder, 'gone.flac'), join(folder, 'gone.away'));
  await press('Play');
  await bar
    .getByRole('alert')
    .filter({ hasText: /This cannot be played.*(no such file|no longer)/ })
    .waitFor();
  expect(await accessibilityFaults(page)).toEqual([]);
});

test('the volume turns the speakers down without a click, can be muted, and is remembered', async () => {
  const { page, server, bar, out, press } = await listen(LONG_ALBUM, '1 Loud');
  const volume = bar.getByRole('slider', { name: 'Volume' });
  await out.expectLevel(-18);
  const from = await out.place();
  await volume.fill('50');
  await out.expectLevel(-18 + 20 * Math.log10(0.25));
  expect(await out.largestClick(from, HZ)).toBeLessThan(CLICK);
  await press('Mute');
  await out.expectSilence();
  await press('Unmute');
  await expect.poll(() => server.call('view.get', { key: 'volume' })).toEqual({ percent: 50, isMuted: false });

  await page.reload();
  await page.getByRole('row', { name: '1 Loud' }).click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Play' }).click();
  await out.expectLevel(-18 + 20 * Math.log10(0.25));
  expect(await volume.inputValue()).toBe('50');
});

test('an incomplete album plays with the album gain that its files hold', async () => {
  const folder = scratch();
  const tags = { album: 'Kept', REPLAYGAIN_TRACK_GAIN: '-12.00 dB', REPLAYGAIN_ALBUM_GAIN: '-7.00 dB' };
  makeTone(join(folder, '1 Whole.flac'), { db: -6, seconds: 150, rate: 16000, tags });
  writeFileSync(join(folder, '2 Lost.flac'), 'no longer audio');
  const { out, hear } = await listen(folder, '1 Whole');
  await hear('Album gain');
  await out.expectLevel(-13);
});
