import { tick } from 'svelte';
import type { MenuAction } from '../../src-shared/bridge.ts';
import type { AppState } from '../state/app.svelte.ts';
import type { Section } from './navigation.svelte.ts';
import { perform } from '../actions/action.ts';
import { actionsFor } from '../actions/all.ts';
import { level, reviewAndLevel, reviewChange } from '../changes/actions.ts';
import { pickAndAddFolders } from '../library/folders/actions.ts';
import { downloadReport } from '../library/reports.ts';
import { textCommandOf } from './shortcuts.ts';

export const SEARCH_BOX_ID = 'search';
/** The list on screen listens for this on the window. */
export const SELECT_ALL_EVENT = 'selectall';

async function find(app: AppState): Promise<void> {
  if (app.navigation.route.page !== 'tracks') app.navigation.go({ page: 'albums' });
  await tick();
  document.querySelector<HTMLInputElement>(`#${SEARCH_BOX_ID}`)?.select();
}

/** Does what the application menu, or its shortcut in a browser, asks. */
export function runMenuAction(action: MenuAction, app: AppState): unknown {
  const textCommand = textCommandOf(action);
  if (textCommand) return document.execCommand(textCommand);
  if (app.dialogs.stack.length > 0) return;
  const { scope } = app;
  switch (action) {
    case 'add-folder':
      return pickAndAddFolders(app);
    case 'rescan':
      return app.attempt('folders.rescan', {});
    // A key is easily pressed by mistake, so a change to files that the user has not pointed at is shown first.
    case 'apply':
      return perform(scope.kind === 'library' ? reviewAndLevel : level, scope, app);
    case 'undo':
      return reviewChange(app, { kind: 'undo' }, 'the files of the last change');
    case 'select-all':
      return window.dispatchEvent(new Event(SELECT_ALL_EVENT));
    case 'find':
      return find(app);
    case 'report-csv':
      return downloadReport('csv');
    case 'report-json':
      return downloadReport('json');
    case 'export': {
      const found = actionsFor(scope, app).find(({ menuAction }) => menuAction === action);
      return found && perform(found, scope, app);
    }
    default:
      return app.navigation.go({ page: action.replace('show-', '') as Section });
  }
}
