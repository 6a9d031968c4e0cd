import type { Bridge } from '../../src-shared/bridge.ts';
import type { BatchResult } from '../../src-shared/commands/changes.ts';
import type { SelectionInput } from '../../src-shared/selection.ts';
import type { Overrides } from '../../src-shared/settings.ts';

export type ChangeRequest = { settings?: Overrides } & (
  | { kind: 'apply' | 'clear' | 'unbake'; selection: SelectionInput }
  | { kind: 'bake'; selection: SelectionInput; gain: 'track' | 'album' }
  | { kind: 'undo'; selection?: SelectionInput; batch?: number }
);

/** A result lists no more files than this. Its counts still cover them all. */
export const MAX_LISTED_FILES = 500;

/** A dry run lists no files. It gives a summary, and the review asks for the files that it shows. */
export function sendChange(bridge: Bridge, request: ChangeRequest, { dryRun = false } = {}): Promise<BatchResult> {
  const options = { dryRun, summarise: dryRun, settings: request.settings, maxFiles: dryRun ? 0 : MAX_LISTED_FILES };
  switch (request.kind) {
    case 'bake':
      return bridge.call('apply', { ...options, selection: request.selection, bake: request.gain });
    case 'undo':
      return bridge.call('undo', { ...options, selection: request.selection, batch: request.batch });
    default:
      return bridge.call(request.kind, { ...options, selection: request.selection });
  }
}

/** Whether this is the request of the Level button: all that needs levelling and can be written. */
export function isLevellingAll({ selection }: ChangeRequest): boolean {
  return selection !== undefined && 'query' in selection && selection.query.filter === 'toLevel';
}

/** The files that a change skipped because they may still be arriving. */
export function unfinishedPaths({ files }: BatchResult): string[] {
  return files.filter(({ unfinished }) => unfinished).map(({ path }) => path);
}

/** The same change for those files. A bake and an undo keep their selection, since one file can hold up the others. */
export function despiteUnfinished(request: ChangeRequest, paths: string[]): ChangeRequest {
  const settings = { unfinished: 'write' } as const;
  return request.kind === 'bake' || request.kind === 'undo'
    ? { ...request, settings }
    : { ...request, settings, selection: { paths } };
}
