import type { exportCommands } from '../../../src-shared/commands/export.ts';
import { selectedPaths } from '../../scan/selection.ts';
import type { Handlers, Services } from '../services.ts';

export function exportHandlers(services: Services): Handlers<typeof exportCommands> {
  const { library, jobs, events } = services;
  return {
    export: (args, signal) =>
      jobs.run('export', { signal }, async (job) => {
        const { exportTracks } = await import('../../export/export-tracks.ts');
        return exportTracks(services, job, {
          ...args,
          settings: library.settings.get(args.settings),
          named: await selectedPaths(services, args.selection),
          notify: (message) => events.notify(message),
        });
      }),
  };
}
