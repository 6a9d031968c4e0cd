import { once } from 'node:events';
import { createServer as createHttpServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { createServer } from 'vite';
import { packageRoot } from '../../src-main/base/installation.ts';
import type { WebHandler } from '../../src-main/web/handler.ts';

const LOOPBACK = '127.0.0.1';

export interface HotInterface {
  fetch: WebHandler;
  close(): Promise<void>;
}

/**
 * The interface's source, compiled by Vite on request. Vite has a loopback port of its own, which serves only files
 * of this checkout, and on which the page listens for edits.
 */
export async function startHotInterface(): Promise<HotInterface> {
  const server = createHttpServer();
  await once(server.listen(0, LOOPBACK), 'listening');
  const { port } = server.address() as AddressInfo;
  const vite = await createServer({
    root: join(packageRoot, 'src-renderer'),
    appType: 'mpa',
    logLevel: 'warn',
    server: {
      middlewareMode: true,
      cors: false,
      preTransformRequests: false,
      hmr: { server, host: LOOPBACK, clientPort: port },
    },
  });
  server.on('request', vite.middlewares);
  return {
    async fetch({ url, headers }) {
      const { pathname, search } = new URL(url);
      const answer = await fetch(`http://${LOOPBACK}:${port}${pathname}${search}`, { headers });
      // The server adds its cookie to the headers, and those of a fetched response cannot be changed.
      return new Response(answer.body, answer);
    },
    async close() {
      await vite.close();
      server.close().closeAllConnections();
    },
  };
}
