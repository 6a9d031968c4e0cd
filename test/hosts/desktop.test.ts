import { readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { copyInto, RICH, ROOT, scratch } from '../support/files.ts';
import { clickMenu, itemsOf, launch, openDesktop, OWN_FRAME, pageOf, windowOf } from './desktop-app.ts';
import { writeToInterrupt } from './interrupted-write.ts';

describe('starting and quitting', () => {
  test('one sandboxed, isolated window opens on a scheme that was registered before ready', async () => {
    const { app, seen, window, dataDir } = await openDesktop();
    expect(app.windows.size).toBe(1);
    expect(window.url).toBe('evengain://app/');
    expect(window.options.webPreferences).toMatchObject({
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
    });
    expect(seen.schemes).toEqual([
      { scheme: 'evengain', privileges: { standard: true, secure: true, supportFetchAPI: true, stream: true } },
    ]);
    expect(app.lockedFolder).toBe(join(dataDir, 'window'));
  });

  test('a second instance leaves at once, and the first comes forward', async () => {
    const first = await openDesktop();
    const second = await launch({ dataDir: first.dataDir, isSecondInstance: true });
    expect(await second.app.exited.promise).toBe(0);
    expect([second.app.windows.size, second.seen.ipc.size]).toEqual([0, 0]);
    first.window.state = 'minimized';
    first.app.emit('second-instance');
    await expect.poll(() => first.window.state).toBe('normal');
    expect(first.app.windows.size).toBe(1);
  });

  test('a library that cannot be opened is shown in a dialog', async () => {
    const dataDir = join(scratch(), 'a file');
    writeFileSync(dataDir, '');
    const { app, seen } = await launch({ dataDir });
    expect(await app.exited.promise).toBe(1);
    expect(seen.messages).toEqual([expect.stringContaining(dataDir)]);
    expect(app.windows.size).toBe(0);
  });

  test('quitting before the library is open opens no dialog', async () => {
    const { quit, seen } = await launch();
    expect(await quit()).toBe(0);
    expect(seen.messages).toEqual([]);
  });

  test('quitting during a write finishes the files in hand first', async () => {
    const write = writeToInterrupt();
    const { api, quit, dataDir } = await openDesktop();
    let hasEnded = false;
    void api.invoke('apply', { selection: { paths: [write.folder] } }).then(() => (hasEnded = true));
    await write.underWay();
    expect(hasEnded).toBe(false);
    expect(await quit()).toBe(0);
    expect(hasEnded).toBe(true);
    await write.expectCleanStop(dataDir);
  });

  test('closing the window ends the app on Windows, where it has the identity of its shortcut and holds no drive', async () => {
    const { app, window } = await openDesktop({ platform: 'win32' });
    expect(readFileSync(join(ROOT, 'electron-builder.yml'), 'utf8')).toContain(`appId: ${app.userModelId}\n`);
    expect(process.cwd()).toBe(homedir());
    window.close();
    app.emit('window-all-closed');
    expect(await app.exited.promise).toBe(0);
  });

  test('on macOS the app outlives its window, and the dock opens another', async () => {
    const desktop = await openDesktop({ platform: 'darwin' });
    desktop.window.close();
    desktop.app.emit('window-all-closed');
    desktop.app.emit('activate');
    expect(await windowOf(desktop)).not.toBe(desktop.window);
  });

  test('on macOS a menu command opens a closed window, and waits until its page listens', async () => {
    const desktop = await openDesktop({ platform: 'darwin' });
    desktop.window.close();
    clickMenu(desktop, 'Settings…');
    const api = await pageOf(desktop);
    await api.invoke('app.info', {});
    const listener = vi.fn();
    api.shell.onMenuAction(listener);
    await expect.poll(() => listener.mock.calls).toEqual([['show-settings']]);
  });

  test('a window comes back where it was, but never off the screen', async () => {
    const dataDir = scratch();
    const reopen = async (bounds, state) => {
      const before = await openDesktop({ dataDir });
      Object.assign(before.window, { bounds, state });
      await before.quit();
      const { window, quit } = await openDesktop({ dataDir });
      await quit();
      return [window.bounds, window.state];
    };
    const near = { x: 40, y: 50, width: 1000, height: 700 };
    expect(await reopen(near, 'maximized')).toEqual([near, 'maximized']);
    const far = { x: 3000, y: -900, width: 1000, height: 1400 };
    expect(await reopen(far, 'normal')).toEqual([{ x: 920, y: 0, width: 1000, height: 1040 }, 'normal']);
  });

  test('a crashed page is logged, explained and loaded again', async () => {
    const { window, seen, dataDir } = await openDesktop();
    window.webContents.emit('render-process-gone', {}, { reason: 'oom' });
    await expect.poll(() => window.webContents.reloads).toBe(1);
    expect(seen.messages).toHaveLength(1);
    expect(readFileSync(join(dataDir, 'logs', 'evengain.log'), 'utf8')).toContain('oom');
  });
});

describe('guards', () => {
  test("only the top frame of the app's own page is answered, on every channel", async () => {
    const { apiFor, seen } = await openDesktop();
    for (const frame of [null, { origin: 'evengain://other', parent: null }, { ...OWN_FRAME, parent: OWN_FRAME }]) {
      const { invoke, shell } = apiFor(frame);
      const calls = [
        invoke('app.info', {}),
        shell.pickFolders('library'),
        shell.showInFolder(1),
        shell.showContextMenu([]),
      ];
      expect(calls).toHaveLength(seen.ipc.size);
      await Promise.all(calls.map((call) => expect(call).rejects.toThrow('only its own page')));
    }
  });

  test('wrong arguments are refused', async () => {
    const { api, seen } = await openDesktop();
    expect(await api.invoke('settings.set', { target: 'loud' })).toMatchObject({ problem: { kind: 'usage' } });
    await expect(api.shell.showInFolder(ROOT)).rejects.toThrow();
    await expect(api.shell.showInFolder(99)).rejects.toThrow();
    await expect(api.shell.pickFolders('constructor')).rejects.toThrow();
    await expect(api.shell.showContextMenu([{ role: 'quit' }])).rejects.toThrow();
    expect([seen.shown, seen.pickers, seen.popups]).toEqual([[], [], []]);
  });

  test('the scheme serves the interface under its policy, and nothing outside it', async () => {
    const { request } = await openDesktop();
    const page = await request('evengain://app/');
    expect(await page.text()).toContain('<script');
    expect(page.headers.get('Content-Security-Policy')).toContain("default-src 'none'");
    for (const rest of ['app/../desktop.js', 'app/..%2Fdesktop.js', 'app/..\\desktop.js', 'other/', 'app.other/']) {
      expect((await request(`evengain://${rest}`)).status, rest).toBe(404);
    }
  });

  test('permissions, navigation, new windows and foreign downloads are denied', async () => {
    const { window, seen, session, emitPreventable } = await openDesktop();
    const answer = vi.fn();
    seen.permissionRequest(window.webContents, 'media', answer, {});
    expect(answer).toHaveBeenCalledWith(false);
    expect([seen.permissionCheck(), seen.spellChecks]).toEqual([false, false]);
    for (const url of ['file:///dropped/Music', 'evengain://app/report.csv']) {
      const event = { url, preventDefault: vi.fn() };
      window.webContents.emit('will-frame-navigate', event);
      expect(event.preventDefault).toHaveBeenCalled();
    }
    expect(window.webContents.downloads).toEqual(['evengain://app/report.csv']);
    expect(emitPreventable(window.webContents, 'will-attach-webview')).toBe(false);
    expect(window.webContents.windowOpenHandler({ url: 'evengain://app/' })).toEqual({ action: 'deny' });
    const download = (url) => {
      const item = { getURL: () => url, getFilename: () => 'report.csv', setSaveDialogOptions: vi.fn() };
      return [
        emitPreventable(session.defaultSession, 'will-download', item),
        item.setSaveDialogOptions.mock.calls.length,
      ];
    };
    expect(download('evengain://app/report.csv')).toEqual([true, 1]);
    expect(download('data:,text')).toEqual([false, 0]);
  });
});

describe('what the page can do', () => {
  test('a picked folder is scanned, with events for the page and progress in the taskbar', async () => {
    const { api, call, seen, window, request } = await openDesktop();
    expect(await api.shell.pickFolders('library')).toEqual([]);
    const track = copyInto(scratch(), join(RICH, 'flac.flac'));
    seen.picked = [join(track, '..')];
    const paths = await api.shell.pickFolders('library');
    expect(seen.pickers[1].properties).toContain('openDirectory');

    const listener = vi.fn();
    api.subscribe(listener);
    await call('scan', { selection: { paths } });
    await expect.poll(() => window.progress.at(-1)).toEqual([-1]);
    expect(window.progress.some(([fraction]) => fraction >= 0)).toBe(true);
    await expect.poll(() => listener.mock.calls).toContainEqual([{ type: 'library' }]);

    await api.shell.showInFolder((await call('tracks.ids'))[0]);
    expect(seen.shown).toEqual([track]);
    expect((await (await request('evengain://app/report.json')).json()).tracks).toMatchObject([{ path: track }]);
    expect(api.shell.pathOfDropped({ name: 'Music' })).toBe('/dropped/Music');
  });

  test.each(['linux', 'darwin'])('the menu on %s sends every action, each with a key of its own', async (platform) => {
    const { api, seen } = await openDesktop({ platform });
    const sent = [];
    api.shell.onMenuAction((action) => sent.push(action));
    const items = itemsOf(seen.applicationMenu);
    for (const item of items) if (!item.label?.includes('Doctor')) item.click?.();
    const declared = readFileSync(join(ROOT, 'src-shared', 'bridge.ts'), 'utf8').match(/type MenuAction =[^;]*/)[0];
    await expect.poll(() => sent.toSorted()).toEqual(declared.match(/(?<=')[\w-]+(?=')/g).sort());
    const keys = items.flatMap((item) => item.accelerator ?? []);
    expect(new Set(keys).size).toBe(keys.length);
    expect(items.map((item) => item.role)).toEqual(expect.arrayContaining(['cut', 'copy', 'paste', 'quit']));
    expect(seen.applicationMenu[0].role === 'appMenu').toBe(platform === 'darwin');
  });

  test('the picker for a folder to leave out says so, and offers to make none', async () => {
    const { api, seen } = await openDesktop();
    await api.shell.pickFolders('exclude');
    expect(seen.pickers).toMatchObject([{ buttonLabel: 'Exclude', properties: ['openDirectory'] }]);
  });

  test('Ctrl-A reaches the page as an action, until it stops listening', async () => {
    const { api, window, emitPreventable } = await openDesktop({ platform: 'linux' });
    const listener = vi.fn();
    const stop = api.shell.onMenuAction(listener);
    const press = (key) =>
      emitPreventable(window.webContents, 'before-input-event', { type: 'keyDown', key, control: true });
    expect([press('a'), press('c')]).toEqual([false, true]);
    stop();
    press('a');
    expect(listener.mock.calls).toEqual([['select-all']]);
  });

  test('a context menu gives the chosen id, even if it closes first, and null if it is dismissed', async () => {
    const { api, seen, window } = await openDesktop();
    const items = [{ id: 'open', label: 'Rhythm & Blues' }, 'separator'];
    const [chosen, dismissed] = [api.shell.showContextMenu(items), api.shell.showContextMenu(items)];
    expect(seen.popups[0].template).toMatchObject([{ label: 'Rhythm && Blues' }, { type: 'separator' }]);
    for (const { options } of seen.popups) options.callback();
    seen.popups[0].template[0].click();
    expect([await chosen, await dismissed]).toEqual(['open', null]);

    window.webContents.emit('context-menu', {}, { isEditable: true, editFlags: { canPaste: true } });
    expect(seen.popups[2].template).toContainEqual({ role: 'paste', enabled: true });
  });
});
