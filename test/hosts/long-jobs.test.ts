import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { unwrap } from '../../src-shared/problem.ts';
import { copyInto, RICH, scratch } from '../support/files.ts';
import { gatedDecoder } from '../support/gated-decoder.ts';
import { clickMenu, nextBox, openDesktop, pageOf } from './desktop-app.ts';

const hasShell = process.platform !== 'win32';

/** A command on a folder, held in its phase `measuring` by a decoder that waits. */
async function heldJob(name, { platform = 'linux', ...args } = {}) {
  const desktop = await openDesktop({ platform });
  const decoder = gatedDecoder();
  // A scan looks into the folders beside an album's, which must not be those of other tests.
  const folder = join(scratch(), 'Album');
  mkdirSync(folder);
  copyInto(folder, join(RICH, 'flac.flac'), 'held.flac');
  const broken = join(folder, 'broken.mp3');
  writeFileSync(broken, 'No audio is in here.');
  decoder.allow('broken', '-version');
  const request = { selection: { paths: [folder] }, settings: { ffmpeg: decoder.path }, ...args };
  const outcome = desktop.api.invoke(name, request);
  await expect.poll(decoder.started).toContain('held');
  const finish = () => (decoder.allow('flac', 'pipe'), outcome);
  return { ...desktop, broken, outcome, finish };
}

describe.skipIf(!hasShell)('a long job', () => {
  test('keeps the computer awake, except while it is paused', async () => {
    const { seen, call, finish } = await heldJob('scan');
    const blockers = () => [...seen.blockers.values()];
    await expect.poll(blockers).toEqual(['prevent-app-suspension']);
    const [{ id }] = await call('activities.list');
    await call('activities.pause', { id, paused: true });
    await expect.poll(blockers).toEqual([]);
    await call('activities.pause', { id, paused: false });
    await expect.poll(blockers).toHaveLength(1);
    await finish();
    await expect.poll(blockers).toEqual([]);
    expect(seen.notifications).toEqual([]);
  });

  test.each([
    ['scan', /^The scan has ended/],
    ['apply', /^Levelling has finished: 1 file written, 1 file failed\.$/],
  ])('announces the end of a %s in the background, and a click brings the window back', async (name, body) => {
    const { seen, window, finish } = await heldJob(name);
    await expect.poll(() => seen.blockers.size).toBe(1);
    Object.assign(window, { hasFocus: false, state: 'minimized' });
    await finish();
    await expect.poll(() => seen.blockers.size).toBe(0);
    expect(seen.notifications).toMatchObject([{ body: expect.stringMatching(body) }]);
    seen.notifications[0].emit('click');
    await expect.poll(() => window.state).toBe('normal');
  });

  test.each([
    ['scan', {}],
    ['apply', { dryRun: true }],
  ])('that writes nothing (%s %j) is ended with no question', async (name, args) => {
    const { app, seen } = await heldJob(name, args);
    app.quit();
    expect(await app.exited.promise).toBe(0);
    expect(seen.messages).toEqual([]);
  });
});

describe.skipIf(!hasShell)('leaving during a write', () => {
  test('asks once, by whichever way, and the write goes on after Cancel', async () => {
    const job = await heldJob('apply');
    expect(await job.call('activities.list')).toMatchObject([{ phase: 'measuring' }]);
    expect(job.emitPreventable(job.window, 'query-session-end')).toBe(false);
    job.window.close();
    job.app.quit();
    const box = await nextBox(job);
    expect(box.buttons[box.defaultId]).toBe('Cancel');
    box.press('Cancel');
    expect(unwrap(await job.finish())).toMatchObject({ cancelled: false, counts: { written: 1 } });
    expect([job.seen.messages.length, job.window.isDestroyed(), job.app.exitStatus]).toEqual([1, false, undefined]);
    expect(job.emitPreventable(job.window, 'query-session-end')).toBe(true);
  });

  test('withdraws the question when the write ends, and leaves its result on the screen', async () => {
    const job = await heldJob('apply');
    job.window.close();
    const { signal } = await nextBox(job);
    await job.finish();
    expect([signal.aborted, job.window.isDestroyed()]).toEqual([true, false]);
  });

  test('tells at the next start, once, that it was stopped', async () => {
    const job = await heldJob('apply');
    job.window.close();
    (await nextBox(job)).press('Stop and Quit');
    expect(await job.app.exited.promise).toBe(0);
    const next = await openDesktop({ dataDir: job.dataDir });
    expect((await nextBox(next)).message).toMatch(/^Levelling was stopped/);
    await next.quit();
    const third = await openDesktop({ dataDir: job.dataDir });
    await third.call('app.info');
    expect(third.seen.messages).toEqual([]);
  });

  test.each(['second-instance', 'activate'])('gives a working window to a start (%s) meanwhile', async (event) => {
    const job = await heldJob('apply');
    job.app.once('will-quit', () => job.app.emit(event));
    job.app.quit();
    (await nextBox(job)).press('Stop and Quit');
    await vi.waitUntil(() => job.window.isDestroyed());
    const api = await pageOf(job);
    expect(unwrap(await api.invoke('history.list', {})).rows).toEqual([]);
    expect((await job.request('evengain://app/report.json')).status).toBe(200);
    expect((await nextBox(job)).message).toMatch(/^Levelling was stopped/);
    expect(job.app.exitStatus).toBeUndefined();
  });

  test('on macOS lets the work go on without a window, and the next one lists its failures', async () => {
    const job = await heldJob('apply', { platform: 'darwin' });
    job.window.close();
    (await nextBox(job)).press('Close Window');
    await expect.poll(() => job.app.dock.badge).toMatch(/^\d+%$/);
    expect(job.window.progress.at(-1)).toEqual([-1]);
    expect(unwrap(await job.finish()).counts).toMatchObject({ written: 1, failed: 1 });
    await expect.poll(() => job.app.dock.badge).toBe('');
    job.seen.notifications[0].emit('failed');
    expect(job.app.dock.bounces).toBe(1);

    job.app.emit('activate');
    await pageOf(job);
    const box = await nextBox(job);
    expect(box.detail).toContain(job.broken);
    box.press('Open the List');
    await expect.poll(() => job.seen.shown).toHaveLength(1);
    expect(readFileSync(job.seen.shown[0], 'utf8')).toContain(job.broken);
  });

  test('shows the failures that a crashed page could not', async () => {
    const job = await heldJob('apply');
    job.window.webContents.emit('render-process-gone', {}, { reason: 'crashed' });
    await job.finish();
    expect((await nextBox(job)).detail).toContain(job.broken);
  });
});

test('Help runs the doctor on a picked folder, and copies its report', async () => {
  const desktop = await openDesktop();
  desktop.seen.picked = [scratch()];
  clickMenu(desktop, 'Run Doctor on a Folder…');
  const box = await nextBox(desktop);
  expect(box.message).toMatch(/^Evengain works here/);
  expect(box.detail).toContain(`In ${desktop.seen.picked[0]}`);
  box.press('Copy');
  await expect.poll(() => desktop.seen.clipboard).toBe(box.detail);
  expect(await desktop.call('folders.list')).toEqual([]);
});
