import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { Hono } from 'hono/tiny';
import { Problem } from '../../../src-shared/problem.ts';
import { describeError, errorCode } from '../../base/errors.ts';
import type { Engine } from '../../engine/engine.ts';
import { createWebHandler, type WebHandler } from '../../web/handler.ts';
import { createApi } from './api.ts';
import { ownSiteOnly, tokenOnly } from './guards.ts';

const LOOPBACK = '127.0.0.1';

/** Time for the answers of commands that have just ended to leave. Event streams never end by themselves. */
const LAST_ANSWERS_MS = 200;

export interface RunningServer {
  /** The address to open, token included. */
  url: string;
  port: number;
  token: string;
  close(): Promise<void>;
}

async function listen(server: Server, port: number): Promise<number> {
  await once(server.listen(port, LOOPBACK), 'listening').catch((error: unknown) => {
    const cause = errorCode(error) === 'EADDRINUSE' ? 'Another program is using it.' : describeError(error);
    throw new Problem('failed', `Port ${port} cannot be opened. ${cause} Choose another with --port.`);
  });
  return (server.address() as AddressInfo).port;
}

async function close(server: Server): Promise<void> {
  const timer = setTimeout(() => server.closeAllConnections(), LAST_ANSWERS_MS);
  await once(server.close(), 'close');
  clearTimeout(timer);
}

/** Serves the interface and the commands on loopback. Port 0 means any free one. */
export async function startServer(
  engine: Engine,
  wantedPort: number,
  web: WebHandler = createWebHandler(engine),
): Promise<RunningServer> {
  const token = randomBytes(24).toString('hex');
  const app = new Hono()
    .use(ownSiteOnly, tokenOnly(token))
    .route('/api', createApi(engine))
    .all('*', ({ req }) => web(req.raw));
  const listener = getRequestListener(app.fetch, { overrideGlobalObjects: false });
  const server = createServer((request, response) => void listener(request, response));
  const port = await listen(server, wantedPort);
  return { url: `http://${LOOPBACK}:${port}/?token=${token}`, port, token, close: () => close(server) };
}
