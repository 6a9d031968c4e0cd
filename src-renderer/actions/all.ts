import { listenActions } from '../listen/actions.ts';
import type { MenuEntry } from '../state/menus.svelte.ts';
import type { AppState } from '../state/app.svelte.ts';
import { exportActions } from '../export/actions.ts';
import { ACTION_GROUPS, perform, type Action, type Scope } from './action.ts';
import { changeActions } from '../changes/actions.ts';
import { measureAgain } from '../library/measure-again.ts';
import { organiseActions } from '../library/organise.ts';
import { reportActions } from '../library/reports.ts';

const ACTIONS: readonly Action[] = [
  ...listenActions,
  ...changeActions,
  ...exportActions,
  measureAgain,
  ...organiseActions,
  ...reportActions,
];

export function actionsFor(scope: Scope, app: AppState): Action[] {
  return ACTIONS.filter((action) => action.appliesTo?.(scope, app) ?? true);
}

export async function openActionMenu(scope: Scope, app: AppState, anchor: DOMRect): Promise<void> {
  const actions = actionsFor(scope, app);
  const entries = ACTION_GROUPS.map((group) => actions.filter((action) => action.group === group))
    .filter((group) => group.length > 0)
    .flatMap((group): MenuEntry[] => [
      'separator',
      ...group.map((action) => ({ label: action.label, icon: action.icon, run: () => perform(action, scope, app) })),
    ]);
  await app.toasts.attempt(app.menus.open(entries.slice(1), anchor));
}
