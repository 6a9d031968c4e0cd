import { EventEmitter } from 'node:events';
import { homedir } from 'node:os';

/** Emits as Electron does, and tells whether the default was left alone. */
export function emitPreventable(emitter: EventEmitter, name: string, ...args: unknown[]): boolean {
  const event: Electron.Event = { defaultPrevented: false, preventDefault: () => (isAllowed = false) };
  let isAllowed = true;
  emitter.emit(name, event, ...args);
  return isAllowed;
}

type Used = 'whenReady' | 'isReady' | 'requestSingleInstanceLock' | 'getPath' | 'setPath' | 'quit' | 'exit';

export class App extends EventEmitter implements Pick<Electron.App, Used | 'setAppUserModelId'> {
  readonly paths: Record<string, string> = { home: homedir() };
  readonly windows = new Set<{ close(): void }>();
  readonly exited = Promise.withResolvers<number>();
  readonly dock: Pick<Electron.Dock, 'setBadge' | 'bounce'> & { badge: string; bounces: number } = {
    badge: '',
    bounces: 0,
    setBadge: (text) => void (this.dock.badge = text),
    bounce: () => ++this.dock.bounces,
  };
  exitStatus: number | undefined;
  isSecondInstance = false;
  lockedFolder: string | undefined;
  userModelId: string | undefined;
  readonly #ready = Promise.withResolvers<void>();
  #isReady = false;

  becomeReady(): void {
    this.#isReady = true;
    this.#ready.resolve();
  }

  assertReady(what: string): void {
    if (!this.#isReady) throw new Error(`${what} cannot be used before the app is ready`);
  }

  whenReady = (): Promise<void> => this.#ready.promise;
  isReady = (): boolean => this.#isReady;
  getPath = (name: string): string => this.paths[name] ?? '';
  setPath = (name: string, path: string): void => void (this.paths[name] = path);
  setAppUserModelId = (id: string): void => void (this.userModelId = id);
  exit = (status = 0): void => this.exited.resolve((this.exitStatus ??= status));

  /** Chromium keeps the lock in the folder that `userData` names at this moment. */
  requestSingleInstanceLock(): boolean {
    this.lockedFolder = this.paths.userData;
    return !this.isSecondInstance;
  }

  quit(): void {
    if (!emitPreventable(this, 'before-quit')) return;
    for (const window of this.windows) window.close();
    if (this.windows.size === 0 && emitPreventable(this, 'will-quit')) this.exit();
  }
}

export const app = new App();
