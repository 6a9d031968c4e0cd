import type { exportCommands } from '../../src-shared/commands/export.ts';
import type { Handlers, Services } from './services.ts';

export function exportHandlers(services: Services): Handlers<typeof exportCommands> {
  void services;
  return {};
}
