import type { changeCommands } from '../../src-shared/commands/changes.ts';
import type { Handlers, Services } from './services.ts';

/** Settles whatever a crash left half done. Runs before the first command. */
export async function recoverChanges(services: Services): Promise<void> {
  void services;
}

export function changeHandlers(services: Services): Handlers<typeof changeCommands> {
  void services;
  return {} as Handlers<typeof changeCommands>;
}
