import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { _electron as electron } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { findRuntime, hasDisplay } from '../../src-main/hosts/cli/electron-runtime.ts';
import { button, changedSince, collection, eventually, hashes, toast } from '../browser/collection.ts';
import { idle } from '../support/engine.ts';
import { ROOT, scratch } from '../support/files.ts';

// `node node_modules/electron/install.js` downloads the runtime.
const executablePath = findRuntime();

test.skipIf(!executablePath || !hasDisplay())('the real Electron app adds, levels, reports and undoes', async () => {
  const folder = collection();
  const before = hashes(folder);
  const report = join(scratch(), 'report.csv');
  const app = await electron.launch({ executablePath, args: [ROOT, `--data-dir=${scratch()}`] });
  onTestFinished(() => app.close());
  // Native dialogs cannot be driven, so their answers are given here.
  await app.evaluate(({ dialog }, path) => {
    dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [path] });
  }, folder);
  const page = await app.firstWindow();

  await button(page, 'Add your music folder').click();
  await button(page, 'Level 5 tracks').waitFor();
  expect(page.url()).toMatch(/^evengain:\/\/app\//);
  expect(await page.evaluate(() => [typeof require, typeof process])).toEqual(['undefined', 'undefined']);
  await idle({
    call: (name, args) => page.evaluate(async (all) => (await window.evengain.invoke(...all)).value, [name, args]),
  });

  await button(page, 'Level 5 tracks').click();
  await toast(page, 'Levelled 5 tracks.').waitFor();
  expect(changedSince(before, folder)).toHaveLength(5);
  await button(toast(page, 'Levelled'), 'Undo').click();
  await toast(page, 'Restored 5 tracks.').waitFor();
  expect(hashes(folder)).toEqual(before);

  await app.evaluate(({ Menu, session }, path) => {
    session.defaultSession.once('will-download', (_, item) => item.setSavePath(path));
    const items = Menu.getApplicationMenu().items.flatMap((menu) => menu.submenu.items);
    items.find((item) => item.label.includes('CSV')).click();
  }, report);
  await eventually(() => readFileSync(report, 'utf8')).toContain('Quiet Hours');
});
