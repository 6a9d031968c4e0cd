import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { gzipSync } from 'node:zlib';

export interface Mirror {
  /** Where every download is refused. */
  offline: NodeJS.ProcessEnv;
  /** Where ffmpeg-static gets this machine's fallback ffmpeg, whichever platform it asks for. */
  withFfmpeg: NodeJS.ProcessEnv;
}

/** Stands in for the download sites of Electron and ffmpeg-static, so that a proof needs only the npm registry. */
export async function startMirror(): Promise<Mirror> {
  const server = createServer(({ url }, response) => {
    if (!url?.startsWith('/ffmpeg/') || !url.endsWith('.gz')) return void response.writeHead(404).end();
    const { path } = createRequire(import.meta.url)('@ffmpeg-installer/ffmpeg');
    response.writeHead(200, { 'Cache-Control': 'no-store' }).end(gzipSync(readFileSync(path), { level: 0 }));
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const offline = { ELECTRON_MIRROR: `${origin}/`, FFMPEG_BINARIES_URL: origin };
  return { offline, withFfmpeg: { ...offline, FFMPEG_BINARIES_URL: `${origin}/ffmpeg` } };
}
