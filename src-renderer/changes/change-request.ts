import type { Bridge } from '../../src-shared/bridge.ts';
import type { BatchResult } from '../../src-shared/commands/changes.ts';
import type { SelectionInput } from '../../src-shared/selection.ts';

export type ChangeRequest =
  | { kind: 'apply' | 'clear' | 'unbake'; selection: SelectionInput }
  | { kind: 'bake'; selection: SelectionInput; gain: 'track' | 'album' }
  | { kind: 'undo'; selection?: SelectionInput; batch?: number };

/** The counts cover every file, however many there are. */
export const MAX_LISTED_FILES = 500;

export function sendChange(bridge: Bridge, request: ChangeRequest, { dryRun = false } = {}): Promise<BatchResult> {
  const options = { dryRun, maxFiles: MAX_LISTED_FILES };
  switch (request.kind) {
    case 'bake':
      return bridge.call('apply', { ...options, selection: request.selection, bake: request.gain });
    case 'undo':
      return bridge.call('undo', { ...options, selection: request.selection, batch: request.batch });
    default:
      return bridge.call(request.kind, { ...options, selection: request.selection });
  }
}
