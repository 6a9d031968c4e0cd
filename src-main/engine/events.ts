import type { EngineEvent, Notice } from '../../src-shared/events.ts';
import { coalesced } from '../base/pacing.ts';

/** Each of these makes the interface ask for its lists again. */
const LIBRARY_EVENT_MS = 400;

export class Events {
  notices: Notice[] = [];
  readonly libraryChanged = coalesced(LIBRARY_EVENT_MS, () => this.emit({ type: 'library' }));
  readonly #listeners = new Set<(event: EngineEvent) => void>();
  #noticeCount = 0;

  subscribe(listener: (event: EngineEvent) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  emit(event: EngineEvent): void {
    for (const listener of this.#listeners) listener(event);
  }

  /** A notice stays until it is dismissed, so one from before the window opened is still seen. */
  notify(message: string): void {
    if (this.notices.some((notice) => notice.message === message)) return;
    this.#setNotices([...this.notices, { id: ++this.#noticeCount, message }]);
  }

  dismiss(id: number): void {
    this.#setNotices(this.notices.filter((notice) => notice.id !== id));
  }

  close(): void {
    this.#listeners.clear();
  }

  #setNotices(notices: Notice[]): void {
    this.notices = notices;
    this.emit({ type: 'notices', notices });
  }
}
