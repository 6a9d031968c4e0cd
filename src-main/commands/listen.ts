import type { listenCommands } from '../../src-shared/commands/listen.ts';
import type { Handlers, Services } from './services.ts';

export function listenHandlers(services: Services): Handlers<typeof listenCommands> {
  void services;
  return {};
}

/** Answers a request for `/preview/<track id>`, whose query string says what is wanted. */
export function previewResponse(services: Services, trackId: number, request: Request): Promise<Response> {
  void [services, trackId, request];
  return Promise.resolve(new Response(null, { status: 404 }));
}
