import { Hono } from 'hono/tiny';
import { toProblem } from '../base/errors.ts';
import { builtFile } from '../base/installation.ts';
import type { Engine } from '../engine/engine.ts';
import { interfaceFile, noSuchPage } from './interface-files.ts';
import { reportDownload } from './report-download.ts';
import { problemResponse, revalidated } from './responses.ts';

export type WebHandler = (request: Request) => Promise<Response>;

const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  // This covers audio worklets too.
  "script-src 'self'",
  "style-src 'self'",
  // Svelte's templates and the virtual lists place things with style attributes.
  "style-src-attr 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self'",
  "media-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

const SECURITY_HEADERS = {
  'Content-Security-Policy': CONTENT_SECURITY_POLICY,
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
};

const ID = ':id{[1-9][0-9]*}';

/**
 * All that the interface fetches by address. The desktop host mounts it on its own scheme and the server host on
 * loopback. Music is named by its id in the library, never by a path, so only indexed files can be reached.
 */
export function createWebHandler(engine: Engine, interfaceFolder = builtFile('renderer')): WebHandler {
  const app = new Hono()
    .use(async (context, next) => {
      await next();
      for (const [name, value] of Object.entries(SECURITY_HEADERS)) context.header(name, value);
      if (!context.res.headers.has('Cache-Control')) context.header('Cache-Control', 'no-store');
    })
    .get(`/covers/${ID}`, async ({ req }) => {
      const cover = await engine.cover(Number(req.param('id')), req.raw.signal);
      return cover
        ? revalidated(req.raw, cover.jpeg, 'image/jpeg', cover.version)
        : new Response(null, { status: 204 });
    })
    .get(`/preview/${ID}`, ({ req }) => engine.preview(Number(req.param('id')), req.raw))
    .get('/report.csv', () => reportDownload(engine, 'csv'))
    .get('/report.json', () => reportDownload(engine, 'json'))
    .get('*', ({ req }) => interfaceFile(interfaceFolder, req.raw))
    .notFound(() => problemResponse(noSuchPage()))
    .onError((error) => problemResponse(toProblem(error)));
  return async (request) => app.fetch(request);
}
