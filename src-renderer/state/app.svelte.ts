import { SvelteSet } from 'svelte/reactivity';
import type { Bridge } from '../../src-shared/bridge.ts';
import type { ArgsOf, CommandName, ResultOf } from '../../src-shared/commands/table.ts';
import type { Filter } from '../../src-shared/selection.ts';
import type { Settings } from '../../src-shared/setting-values.ts';
import type { AlbumView, TrackView } from '../../src-shared/views.ts';
import { WHOLE_LIBRARY, type Scope } from '../actions/action.ts';
import { EffectsState } from '../effects/effects-state.svelte.ts';
import { ExportState } from '../export/export-state.ts';
import { Player } from '../listen/player.svelte.ts';
import { Covers } from '../library/covers.svelte.ts';
import { Dialogs } from './dialogs.svelte.ts';
import { Library } from '../library/library.svelte.ts';
import { ListState } from '../lists/list.svelte.ts';
import { Menus } from './menus.svelte.ts';
import { Navigation } from '../shell/navigation.svelte.ts';
import { DEFAULT_PREFERENCES, PREFERENCES_KEY, type Preferences } from './preferences.ts';
import { messageOf, Toasts } from './toasts.svelte.ts';

/** All the interface's state. Components reach it with `getApp`. */
export class AppState {
  readonly bridge: Bridge;
  readonly library: Library;
  readonly menus: Menus;
  readonly effects: EffectsState;
  readonly exportChoices: ExportState;
  readonly player: Player;
  readonly navigation = new Navigation();
  readonly dialogs = new Dialogs();
  readonly toasts = new Toasts();
  readonly covers = new Covers();
  /** Kept here so that a list is found as it was left. */
  readonly albums = new ListState<AlbumView>();
  readonly tracks = new ListState<TrackView>();
  readonly changesUnderWay = new SvelteSet<string>();

  preferences = $state<Preferences>({ ...DEFAULT_PREFERENCES });
  search = $state('');
  isStarted = $state(false);
  startError = $state<string | null>(null);
  isConnected = $state(true);
  /** Lists take focus by themselves, so `:focus-visible` alone would show their cursor to people who use a pointer. */
  isKeyboardInUse = $state(false);
  /** What the page on screen offers to the application menu and the shortcuts. */
  scope = $state.raw<Scope>(WHOLE_LIBRARY);

  constructor(bridge: Bridge) {
    this.bridge = bridge;
    this.library = new Library(bridge);
    this.menus = new Menus(bridge.shell);
    this.effects = new EffectsState(bridge);
    this.exportChoices = new ExportState(bridge);
    this.player = new Player(bridge, this.library, this.effects);
    $effect(() => bridge.subscribe((event) => this.library.receive(event)));
    $effect(() => bridge.onConnection((isConnected) => this.#connectionChanged(isConnected)));
    $effect(() => this.#savePreferences());
    $effect(() => {
      if (this.library.isScanning) return () => this.covers.expire();
    });
  }

  async start(): Promise<void> {
    try {
      const [saved] = await Promise.all([this.bridge.call('view.get', { key: PREFERENCES_KEY }), this.library.load()]);
      this.preferences = { ...DEFAULT_PREFERENCES, ...(saved as Partial<Preferences> | null) };
      this.navigation.start(this.preferences.section);
      this.isStarted = true;
    } catch (error) {
      this.startError = messageOf(error);
    }
  }

  /** Runs a command. If it fails, the user is told why and the result is undefined. */
  attempt<Name extends CommandName>(name: Name, args: ArgsOf<Name>): Promise<ResultOf<Name> | undefined> {
    return this.toasts.attempt(this.bridge.call(name, args));
  }

  /** Shows the new value at once, and the old one again if the engine refuses it. */
  async changeSettings(change: Partial<Settings>): Promise<void> {
    const before = this.library.settings;
    this.library.settings = { ...before, ...change };
    if (!(await this.attempt('settings.set', change))) this.library.settings = before;
  }

  /** Opens a list with all that passes the filter, whatever was being searched for. */
  showFiltered(page: 'albums' | 'tracks', filter: Filter): void {
    this.search = '';
    this.preferences.filter = filter;
    this.navigation.go({ page });
  }

  /** A view calls this as it is created, to say what the application menu and the shortcuts act on while it is shown. */
  offerScope(current: () => Scope | null): void {
    $effect(() => {
      this.scope = current() ?? WHOLE_LIBRARY;
      return () => (this.scope = WHOLE_LIBRARY);
    });
  }

  #connectionChanged(isConnected: boolean): void {
    this.isConnected = isConnected;
    // Events may have been missed until now.
    if (isConnected) void this.toasts.attempt(this.library.load());
  }

  #savePreferences(): void {
    if (!this.isStarted) return;
    const value = { ...$state.snapshot(this.preferences), section: this.navigation.section };
    // Losing a sort order is not worth a message.
    this.bridge.call('view.set', { key: PREFERENCES_KEY, value }).catch(() => {});
  }
}
