import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { goTo, openApp } from '../support/browser.ts';
import { copyInto, scratch } from '../support/files.ts';
import { makeTone } from '../support/programs.ts';
import { testServer } from '../support/server.ts';
import { button, card, collection, listed, row, toast } from './collection.ts';

const selected = (page) => page.getByRole('group', { name: 'Selection' }).getByRole('status').innerText();

test('search ignores case and accents, filters count, and an empty list says what to do', async () => {
  const folder = collection();
  writeFileSync(join(folder, 'Broken.mp3'), 'not audio');
  const { page, server } = await openApp({ folders: [folder] });
  await server.call('apply', { selection: { paths: [join(folder, 'Quiet Hours')] } });

  await page.keyboard.press('ControlOrMeta+f');
  await page.keyboard.type('CAFE zoe');
  await expect.poll(() => listed(page)).toEqual(['Café Nights, Zoë']);
  await page.keyboard.type('x');
  await page.getByRole('heading', { name: 'No albums match' }).waitFor();
  await button(page, 'Show all albums').click();

  await goTo(page, 'Tracks');
  await button(page, 'Up to date 2').click();
  await expect.poll(() => listed(page)).toEqual(['Hush', 'Murmur']);
  await button(page, 'Damaged or failed 1').click();
  await expect.poll(() => listed(page)).toEqual([expect.stringContaining('Broken')]);

  await button(page, 'Untagged 3').click();
  await row(page, 'Tide').click();
  await button(page.getByRole('group', { name: 'Selection' }), 'Level').click();
  await expect.poll(() => listed(page)).toEqual(['Dusk', 'Dawn']);
  await page.getByRole('group', { name: 'Selection' }).waitFor({ state: 'detached' });
});

test('the filters stay on one line, and those that do not fit are in a menu', async () => {
  const folder = collection();
  writeFileSync(join(folder, 'Quiet Hours', 'Broken.flac'), 'not audio');
  const { page } = await openApp({ folders: [folder], viewport: { width: 1280, height: 820 } });
  const filters = page.getByRole('group', { name: 'Filters' });
  const expectOneLine = async () => {
    const { x, width, height } = await filters.boundingBox();
    const last = await filters.getByRole('button').last().boundingBox();
    expect([height, last.x + last.width <= x + width]).toEqual([last.height, true]);
  };
  await button(filters, 'Incomplete 1').waitFor();
  await expectOneLine();

  await page.setViewportSize({ width: 900, height: 600 });
  await button(filters, 'Conflicting tags 0').waitFor({ state: 'hidden' });
  await button(filters, 'More filters').click();
  await page.getByRole('menuitem', { name: 'Conflicting tags (0)' }).click();
  expect(await button(filters, 'Conflicting tags 0').getAttribute('aria-pressed')).toBe('true');
  await expectOneLine();
});

test('tables sort by their headings, and the view is as it was left after a restart', async () => {
  const { page, server } = await openApp({ folders: [collection()] });
  await page.getByRole('radio', { name: 'Table' }).check();
  await button(page, 'Loudness').click();
  await expect.poll(() => listed(page)).toEqual(['Quiet Hours', 'Café Nights', '夜の海辺']);
  await button(page, 'Loudness').click();
  await goTo(page, 'Tracks');
  await button(page, 'Title').click();
  await expect.poll(() => listed(page)).toEqual(['Dawn', 'Dusk', 'Hush', 'Murmur', 'Tide']);

  // A cover that is cut off halfway would be logged as an error.
  await expect.poll(() => page.locator('.cover > *').count()).toBe(5);
  await server.stop();
  await page.getByRole('alert').getByText('The connection to Evengain is lost.').waitFor();

  const { page: later } = await openApp({ server: await testServer({ dataDir: server.dataDir }) });
  await expect.poll(() => listed(later)).toEqual(['Dawn', 'Dusk', 'Hush', 'Murmur', 'Tide']);
  await goTo(later, 'Albums');
  await expect.poll(() => listed(later)).toEqual(['夜の海辺', 'Café Nights', 'Quiet Hours']);
});

test('the keyboard alone finds, selects, opens and levels', async () => {
  const { page } = await openApp({ folders: [collection()] });
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const focused = () => page.evaluate(() => document.activeElement.role);

  await card(page, 'Quiet Hours').waitFor();
  await press('ControlOrMeta+f', 'ArrowDown', 'Shift+ArrowRight');
  expect(await selected(page)).toBe('2 albums');
  await press('Escape', 'End', 'Enter');
  await page.getByRole('heading', { name: 'Café Nights' }).waitFor();

  await expect.poll(focused).toBe('grid');
  await press('ArrowDown', 'Enter');
  await page.getByRole('dialog', { name: 'Dawn' }).waitFor();
  await press('Escape');
  await expect.poll(focused).toBe('grid');
  await press('Shift+F10');
  await expect.poll(focused).toMatch(/^menu/);
  await page.keyboard.type('lev');
  await expect.poll(() => page.evaluate(() => document.activeElement.textContent.trim())).toBe('Level');
  await press('Enter');
  await toast(page, 'Levelled 1 track.').waitFor();
  await expect.poll(focused).toBe('grid');

  await page.goBack();
  await card(page, 'Quiet Hours').waitFor();
  await expect.poll(focused).toBe('grid');
  await press('ControlOrMeta+3');
  await row(page, 'Tide').waitFor();
  await press('ControlOrMeta+a');
  expect(await selected(page)).toBe('5 tracks');
});

test('titles that look like markup stay text', async () => {
  const folder = scratch();
  const hostile = '<img src=x onerror="throw 1"><b>bold</b>';
  makeTone(join(folder, 'a.flac'), { tags: { title: hostile, album: hostile, artist: hostile } });
  const { page } = await openApp({ folders: [folder] });
  const injected = () => page.locator('img[src=x], b:text-is("bold")').count();

  await card(page, hostile).click();
  expect(await page.getByRole('heading', { level: 1, name: 'bold' }).innerText()).toBe(hostile);
  await row(page, hostile).dblclick();
  expect(await page.getByRole('dialog').getByRole('heading').innerText()).toBe(hostile);
  expect(await injected()).toBe(0);
});

test('a long list draws only what is in view, selects beyond it, and keeps its place as the library changes', async () => {
  const folder = scratch();
  const tone = makeTone(join(scratch(), 'tone.wav'), { seconds: 0.5, rate: 8000 });
  for (let number = 100; number < 450; number++) copyInto(folder, tone, `Album ${number}/Track ${number}.wav`);
  const { page, server } = await openApp({ folders: [folder] });
  const topOf = async (item) => Math.round((await item.boundingBox()).y);

  // The list is shown while it is still being built. It has five albums to a row.
  await expect.poll(() => page.getByRole('grid').getAttribute('aria-rowcount')).toBe('70');
  await card(page, 'Album 100').click({ modifiers: ['ControlOrMeta'] });
  await page.keyboard.press('Shift+End');
  await expect.poll(() => selected(page)).toBe('350 albums');
  await card(page, 'Album 449').waitFor();
  expect((await listed(page)).length).toBeLessThan(50);
  const cardTop = await topOf(card(page, 'Album 449'));
  await card(page, 'Album 449').click();
  await button(page, 'Back').click();
  await expect.poll(() => topOf(card(page, 'Album 449'))).toBe(cardTop);

  await goTo(page, 'Tracks');
  const track = (number) => page.getByRole('row', { name: `Track ${number}` });
  await track(102).click();
  await page.mouse.wheel(0, 250 * 56);
  await track(355).click({ modifiers: ['Shift'] });
  await expect.poll(() => selected(page)).toBe('254 tracks');
  const rowTop = await topOf(track(355));
  for (const name of ['A', 'B', 'C']) copyInto(folder, tone, `Added/${name}.wav`);
  await server.call('scan', { selection: { paths: [folder] } });
  await expect.poll(() => track(355).getAttribute('aria-rowindex')).toBe('260');
  await expect.poll(() => topOf(track(355))).toBe(rowTop);
  expect(await track(355).getAttribute('aria-selected')).toBe('true');
});
