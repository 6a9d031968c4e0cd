import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { openApp } from '../support/browser.ts';
import { button, card, collection, listed, toast } from './collection.ts';

/** Stands in for the preload script, which only Electron can run. Commands still reach the real engine. */
function preload({ picked, dropped }) {
  const post = (name, args) => fetch(`/api/${name}`, { method: 'POST', body: JSON.stringify(args) });
  window.evengain = {
    invoke: async (name, args) => (await post(name, structuredClone(args))).json(),
    subscribe(listener) {
      const events = new EventSource('/api/events');
      events.onmessage = ({ data }) => listener(JSON.parse(data));
      return () => events.close();
    },
    shell: {
      pickFolders: async () => [picked],
      pathOfDropped: () => dropped,
      showInFolder: async (trackId) => void (window.shownTrackId = trackId),
      showContextMenu: async (items) => items.find(({ label }) => label === window.menuChoice)?.id ?? null,
      onMenuAction(listener) {
        window.sendMenuAction = listener;
        return () => {};
      },
    },
  };
}

function drop(page) {
  return page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([], 'folder'));
    document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
  });
}

test('with a desktop shell, the picker, dropping, context menus and the application menu all work', async () => {
  const folder = collection();
  const paths = { picked: join(folder, 'Quiet Hours'), dropped: join(folder, 'Café Nights') };
  const { page, server } = await openApp({ beforeLoad: (blank) => blank.addInitScript(preload, paths) });
  const send = (action) => page.evaluate((name) => void window.sendMenuAction(name), action);

  await button(page, 'Add your music folder').click();
  await card(page, 'Quiet Hours').waitFor();
  await drop(page);
  await button(page, 'Level 4 tracks').waitFor();

  await page.evaluate(() => (window.menuChoice = 'Show in folder'));
  await card(page, 'Café Nights').click({ button: 'right' });
  const id = await (await page.waitForFunction(() => window.shownTrackId)).jsonValue();
  expect(basename((await server.call('tracks.get', { id })).path)).toBe('Dusk.flac');

  await send('show-tracks');
  await expect.poll(() => listed(page)).toHaveLength(4);
  await send('select-all');
  await send('apply');
  await toast(page, 'Levelled 4 tracks.').waitFor();

  await send('find');
  await page.keyboard.type('hush');
  await send('undo');
  expect(await page.getByRole('searchbox').inputValue()).not.toBe('hush');
  expect(await page.getByRole('dialog').count()).toBe(0);
});

test('a browser cannot place a dropped folder, so it opens the chooser', async () => {
  const { page } = await openApp();
  await drop(page);
  await expect.poll(() => page.getByRole('dialog', { name: 'Add a folder' }).count()).toBe(1);
});
