import FileJson from '@lucide/svelte/icons/file-braces';
import FileSpreadsheet from '@lucide/svelte/icons/file-spreadsheet';
import { reportUrl } from '../../src-shared/bridge.ts';
import type { Icon } from '../primitives/icon.ts';
import type { Action } from '../actions/action.ts';

export function downloadReport(format: 'csv' | 'json'): void {
  Object.assign(document.createElement('a'), { href: reportUrl(format), download: '' }).click();
}

function reportAction(format: 'csv' | 'json', icon: Icon): Action {
  return {
    label: `Save report as ${format.toUpperCase()}`,
    icon,
    group: 'open',
    appliesTo: ({ kind }) => kind === 'library',
    run: () => downloadReport(format),
  };
}

export const reportActions = [reportAction('csv', FileSpreadsheet), reportAction('json', FileJson)];
