import { protocol } from 'electron';
import type { WebHandler } from '../../web/handler.ts';

const SCHEME = 'evengain';
export const APP_ORIGIN = `${SCHEME}://app`;

/** Compares the address as text, since Node's `URL` gives every custom scheme the origin "null". */
function isAppUrl(url: string): boolean {
  return url.startsWith(`${APP_ORIGIN}/`);
}

/** Call this before `ready`. Relative addresses need a standard scheme, and audio worklets a secure one. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true, stream: true } },
  ]);
}

export function mountOnScheme(handler: WebHandler): void {
  protocol.handle(SCHEME, (request) =>
    isAppUrl(request.url) ? handler(request) : new Response(null, { status: 404 }),
  );
}
