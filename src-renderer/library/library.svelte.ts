import type { Bridge } from '../../src-shared/bridge.ts';
import type { Activity, EngineEvent, Notice } from '../../src-shared/events.ts';
import { DEFAULT_SETTINGS, type Settings } from '../../src-shared/setting-values.ts';
import type { FolderView, Overview } from '../../src-shared/views.ts';

/** A list counts as moving for this long after it was scrolled. */
const SETTLE_MS = 150;
/** Even someone who scrolls without end sees the library grow. */
const LONGEST_HOLD_MS = 5000;

/** What the engine holds, kept current by its events. */
export class Library {
  folders = $state.raw<FolderView[]>([]);
  overview = $state.raw<Overview | null>(null);
  /** How many files and folders scans have passed over, although they may be music. */
  leftOutCount = $state(0);
  settings = $state.raw<Settings>(DEFAULT_SETTINGS);
  activities = $state.raw<Activity[]>([]);
  notices = $state.raw<Notice[]>([]);
  /** An effect that reads one of these counters runs again when the lists, or the history, have changed. */
  version = $state(0);
  historyVersion = $state(0);

  /** The scan of an opened album does not count: it finds nothing new, and leaves the rest of the library waiting. */
  readonly isScanning = $derived(this.activities.some(({ kind, purpose }) => kind === 'scan' && purpose !== 'wanted'));
  /** A scan is under way, or a command that measures what it needs. */
  readonly isMeasuring = $derived(
    this.isScanning || this.activities.some(({ kind, phase }) => kind !== 'scan' && phase === 'measuring'),
  );
  readonly #bridge: Bridge;
  #isRefreshing = false;
  #isStale = false;
  #movedMs = -Infinity;

  constructor(bridge: Bridge) {
    this.#bridge = bridge;
  }

  /** Does not wait for the overview, which the first screen can do without. */
  async load(): Promise<void> {
    void this.#refresh();
    await Promise.all([
      this.#fill('folders', this.#bridge.call('folders.list', {})),
      this.#fill('settings', this.#bridge.call('settings.get', {})),
      this.#fill('activities', this.#bridge.call('activities.list', {})),
      this.#fill('notices', this.#bridge.call('notices.list', {})),
    ]);
    this.historyVersion++;
  }

  receive(event: EngineEvent): void {
    if (event.type === 'library') void this.#refresh();
    else if (event.type === 'history') this.historyVersion++;
    else if (event.type === 'activities') this.activities = event.activities;
    else if (event.type === 'settings') this.settings = event.settings;
    else if (event.type === 'notices') this.notices = event.notices;
  }

  /** A refresh costs the page and the engine several frames' time, so it waits while a list is being scrolled. */
  noteScrolling(): void {
    this.#movedMs = performance.now();
  }

  async #untilStill(): Promise<void> {
    const latestMs = performance.now() + LONGEST_HOLD_MS;
    while (performance.now() < Math.min(this.#movedMs + SETTLE_MS, latestMs))
      await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
  }

  /** Stores an answer, unless an event has set the field meanwhile: the event's value is the newer one. */
  async #fill<Field extends keyof this>(field: Field, answer: Promise<this[Field]>): Promise<void> {
    const before = this[field];
    const value = await answer;
    if (this[field] === before) this[field] = value;
  }

  /** One refresh at a time, so that a busy engine is asked less often and requests never pile up. */
  async #refresh(): Promise<void> {
    this.#isStale = true;
    if (this.#isRefreshing) return;
    this.#isRefreshing = true;
    while (this.#isStale) {
      await this.#untilStill();
      this.#isStale = false;
      this.version++;
      const [folders, overview, leftOut] = await Promise.allSettled([
        this.#bridge.call('folders.list', {}),
        this.#bridge.call('overview', {}),
        this.#bridge.call('folders.leftOut', { limit: 1 }),
      ]);
      // A failure here fails the list on screen too, which says so.
      if (folders.status === 'fulfilled') this.folders = folders.value;
      if (overview.status === 'fulfilled') this.overview = overview.value;
      if (leftOut.status === 'fulfilled') this.leftOutCount = leftOut.value.total;
    }
    this.#isRefreshing = false;
  }
}
