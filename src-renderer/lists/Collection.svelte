<!-- @component What covers and tables have in common: selecting, opening and menus, by pointer and by keyboard. -->
<script lang="ts" module>
  import type { Snippet } from 'svelte';
  import type { Scope, Scopes } from '../actions/action.ts';
  import type { ListState } from './list.svelte.ts';

  export interface CollectionProps<Row extends { id: number }> {
    list: ListState<Row>;
    label: string;
    scopes: Scopes<Row>;
    /** What shortcuts act on while nothing is selected. */
    whole?: Scope;
    onopen: (row: Row) => void;
    top?: Snippet;
  }
</script>

<script lang="ts" generics="Row extends { id: number }">
  import { untrack } from 'svelte';
  import type { HTMLAttributes } from 'svelte/elements';
  import { on } from 'svelte/events';
  import { openActionMenu } from '../actions/all.ts';
  import { SELECT_ALL_EVENT } from '../shell/menu-actions.ts';
  import { hasCommandKey } from '../shell/shortcuts.ts';
  import { getApp } from '../state/context.ts';
  import { anchorOf } from '../state/menus.svelte.ts';
  import { indexAfterKey } from './list-keys.ts';
  import SelectionBar from './SelectionBar.svelte';
  import Viewport from './Viewport.svelte';

  interface Props extends CollectionProps<Row> {
    perRow?: number;
    rowHeightPx: number;
    /** A plain click opens an item, as on a cover, rather than selecting it. */
    opensOnClick?: boolean;
    head?: Snippet;
    /** Gets the row's index, and a function that gives the attributes for an item's element. */
    row: Snippet<[number, (index: number) => HTMLAttributes<HTMLElement>]>;
  }

  const { list, label, scopes, whole, onopen, perRow = 1, opensOnClick, row: content, ...layout }: Props = $props();
  const app = getApp();
  const uid = $props.id();
  let viewport = $state<Viewport<Row>>();

  const total = $derived(list.rows.total ?? 0);
  const cursor = $derived(Math.min(list.cursor, total - 1));
  const several = $derived(list.selected.size > 0 ? scopes.many([...list.selected]) : null);
  const selection = $derived(list.only ? scopes.one(list.only) : several);
  /** Only an item that is drawn can be the active one. */
  let activeId = $state<string>();

  app.offerScope(() => selection ?? whole ?? null);
  $effect(() => on(window, SELECT_ALL_EVENT, () => app.toasts.attempt(list.selectAll())));

  let earlierTotal = 0;
  $effect(() => {
    if (total < earlierTotal) untrack(() => app.toasts.attempt(list.dropDeparted()));
    earlierTotal = total;
  });

  // Opening an album, or leaving it, takes away the element that had focus. The keyboard carries on in the new list.
  const hasRows = $derived(total > 0);
  $effect(() => {
    if (hasRows && document.activeElement === document.body) focus();
  });

  function focus(): void {
    document.getElementById(uid)?.focus({ preventScroll: true });
  }

  export function reveal(index: number): void {
    viewport?.reveal(index);
  }

  function open(index: number): void {
    const item = list.rows.at(index);
    list.cursor = index;
    if (item) onopen(item);
  }

  async function showMenu(index: number, anchor: DOMRect): Promise<void> {
    if (!list.selected.has(list.rows.at(index)?.id ?? 0)) await list.selectOnly(index);
    if (selection) await openActionMenu(selection, app, anchor);
  }

  function click(event: MouseEvent, index: number): unknown {
    if (event.shiftKey) return list.extendTo(index, { adds: hasCommandKey(event) });
    if (hasCommandKey(event)) return list.toggle(index);
    return opensOnClick ? open(index) : list.selectOnly(index);
  }

  function itemAttributes(index: number): HTMLAttributes<HTMLElement> {
    const isOnButton = (event: Event): boolean => Boolean((event.target as Element).closest('button'));
    return {
      id: `${uid}-${index}`,
      'aria-selected': list.selected.has(list.rows.at(index)?.id ?? 0),
      'data-cursor': index === cursor && app.isKeyboardInUse,
      onclick: (event) => isOnButton(event) || app.toasts.attempt(Promise.resolve(click(event, index))),
      ondblclick: (event) => isOnButton(event) || event.shiftKey || hasCommandKey(event) || open(index),
      oncontextmenu(event) {
        event.preventDefault();
        void app.toasts.attempt(showMenu(index, anchorOf(event)));
      },
      // Rows come and go as the list scrolls, so focus stays with the list.
      onfocusin: focus,
    };
  }

  /** The work that a key asks for, or null for a key that the list leaves to others. */
  function workOf(event: KeyboardEvent): (() => unknown) | null {
    const { key, shiftKey } = event;
    const withCommand = hasCommandKey(event);
    if (key === 'Enter' && !withCommand) return () => open(cursor);
    if (key === ' ' && (withCommand || shiftKey)) return () => list.toggle(cursor);
    if (key === 'Escape' && selection) return () => list.clear();
    if (key === 'ContextMenu' || (key === 'F10' && shiftKey)) {
      const item = document.getElementById(`${uid}-${cursor}`) ?? (event.currentTarget as Element);
      return () => showMenu(cursor, item.getBoundingClientRect());
    }
    const next = indexAfterKey(key, cursor, { total, perRow, rowsInView: viewport?.rowsInView() ?? 1 });
    if (next === null || event.altKey) return null;
    return () => {
      reveal(next);
      if (shiftKey) return list.extendTo(next);
      return withCommand ? (list.cursor = next) : list.selectOnly(next);
    };
  }

  function onkeydown(event: KeyboardEvent): void {
    const work = event.target === event.currentTarget ? workOf(event) : null;
    if (!work) return;
    event.preventDefault();
    void app.toasts.attempt(Promise.resolve(work()));
  }

  function markActive(index: number): (() => void) | undefined {
    if (Math.floor(cursor / perRow) !== index) return undefined;
    const id = (activeId = `${uid}-${cursor}`);
    return () => {
      if (activeId === id) activeId = undefined;
    };
  }
</script>

<Viewport
  bind:this={viewport}
  {list}
  {perRow}
  {...layout}
  id={uid}
  role="grid"
  tabindex={0}
  aria-label={label}
  aria-multiselectable="true"
  aria-activedescendant={activeId}
  {onkeydown}
>
  {#snippet row(index)}
    <div {@attach () => markActive(index)}>{@render content(index, itemAttributes)}</div>
  {/snippet}
</Viewport>

{#if selection && several}
  <SelectionBar scope={selection} name={several.name} onclear={() => list.clear()} />
{/if}
