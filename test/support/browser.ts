import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { afterAll, expect, onTestFinished } from 'vitest';
import { launchLightChromium } from '../../scripts/chromium.ts';
import { ROOT } from './files.ts';
import { testServer } from './server.ts';

function launch() {
  // The build does nothing unless the interface has been edited since the last one.
  execFileSync(process.execPath, [join(ROOT, 'scripts', 'build.ts'), 'interface']);
  return launchLightChromium();
}

let launched;
afterAll(async () => (await launched)?.close());

/**
 * Opens the interface in a real browser, on a real server whose library holds `folders`, scanned. Any error on the
 * page, a breach of its content security policy included, fails the test. `beforeLoad` gets the page while it is blank.
 */
export async function openApp({ folders = [], server = undefined, beforeLoad = undefined, ...contextOptions } = {}) {
  launched ??= launch();
  const browser = await launched;
  if (!server) {
    server = await testServer();
    onTestFinished(() => server.stop());
  }
  if (folders.length > 0) await server.call('scan', { selection: { paths: folders } });

  const viewport = { width: 1280, height: 800 };
  const context = await browser.newContext({ viewport, reducedMotion: 'reduce', ...contextOptions });
  context.setDefaultTimeout(30_000);
  const page = await context.newPage();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.stack));
  page.on('console', (message) => {
    // Some tests stop the server under the page, which then says so itself.
    if (message.type() === 'error' && !/net::ERR_|status of 503/.test(message.text())) errors.push(message.text());
  });
  onTestFinished(async () => {
    await context.close();
    expect(errors).toEqual([]);
  });
  await beforeLoad?.(page);
  await page.goto(server.url);
  await page.getByRole('heading', { level: 1 }).waitFor();
  return { page, server };
}

/** Opens a page from the sidebar. */
export function goTo(page, name) {
  return page.getByRole('navigation').getByRole('button', { name, exact: true }).click();
}

/** The serious and critical faults that axe finds on the page as it stands, in the light and the dark theme. */
export async function accessibilityFaults(page) {
  if (!(await page.evaluate(() => 'axe' in window))) {
    await page.evaluate(readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8'));
  }
  const faults = [];
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ['violations'], preload: false }));
    for (const { id, impact, nodes } of violations) {
      if (impact !== 'serious' && impact !== 'critical') continue;
      faults.push(...nodes.map(({ html, failureSummary }) => `${colorScheme}, ${id}: ${html}\n${failureSummary}`));
    }
  }
  return faults;
}
