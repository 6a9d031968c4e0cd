const SECTIONS = ['overview', 'albums', 'tracks', 'history', 'folders', 'settings'] as const;
export type Section = (typeof SECTIONS)[number];

export type Route =
  | { page: Section }
  | { page: 'inspect'; trackId: number }
  /** `trackId` is a track to select there. */
  | { page: 'album'; albumId: number; trackId?: number };

interface Entry {
  route: Route;
  /** The sidebar's entry under which the page was reached. */
  section: Section;
  depth: number;
}

/** Pages are entries of the browser's history, so its Back button and shortcuts work. */
export class Navigation {
  #entry = $state.raw<Entry>({ route: { page: 'albums' }, section: 'albums', depth: 0 });
  readonly route = $derived(this.#entry.route);
  readonly section = $derived(this.#entry.section);

  /** Returns to the page that was open before a reload, or else opens this section. */
  start(section: Section): void {
    if (history.state) this.restore();
    else this.replace({ page: section });
  }

  go(route: Route): void {
    if (JSON.stringify(route) === JSON.stringify(this.route)) return;
    history.pushState(this.#enter(route, this.#entry.depth + 1), '');
  }

  replace(route: Route): void {
    history.replaceState(this.#enter(route, this.#entry.depth), '');
  }

  back(): void {
    if (this.#entry.depth > 0) history.back();
    else this.replace({ page: this.section });
  }

  restore(): void {
    if (history.state) this.#entry = history.state as Entry;
  }

  #enter(route: Route, depth: number): Entry {
    this.#entry = { route, depth, section: SECTIONS.find((section) => section === route.page) ?? this.section };
    return this.#entry;
  }
}
