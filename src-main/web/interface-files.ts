import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { getMimeType } from 'hono/utils/mime';
import { Problem } from '../../src-shared/problem.ts';
import { revalidated } from './responses.ts';

/**
 * The build gives every file a plain name, so nothing is decoded and nothing else is looked up. No part can be `..`,
 * a drive, a stream or a path with another separator, on any system.
 */
const PLAIN_PATH = /^(\/[\w-][\w.-]*)+$/;

export function noSuchPage(): Problem {
  return new Problem('not-found', 'There is nothing at this address.');
}

export async function interfaceFile(folder: string, request: Request): Promise<Response> {
  const { pathname } = new URL(request.url);
  const name = pathname === '/' ? '/index.html' : pathname;
  const type = getMimeType(name);
  if (!type || !PLAIN_PATH.test(name)) throw noSuchPage();
  const bytes = await readFile(join(folder, name)).catch(() => {
    throw existsSync(folder) ? noSuchPage() : new Problem('failed', 'The interface is not built. Run npm run build.');
  });
  return revalidated(request, bytes, type);
}
