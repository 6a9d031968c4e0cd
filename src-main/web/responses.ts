import { hash } from 'node:crypto';
import type { ProblemData, ProblemKind } from '../../src-shared/problem.ts';

const STATUS_OF: Record<ProblemKind | 'internal', number> = {
  usage: 400,
  'not-found': 404,
  refused: 422,
  'no-audio': 422,
  'no-decoder': 503,
  cancelled: 503,
  failed: 500,
  internal: 500,
};

export function problemResponse({ kind, message }: ProblemData, status = STATUS_OF[kind]): Response {
  return Response.json({ ok: false, problem: { kind, message } }, { status });
}

/** A body that the browser keeps, but asks about before each use, since an address can come to mean other bytes. */
export function revalidated(request: Request, bytes: Uint8Array, type: string, version?: string): Response {
  const etag = `"${hash('sha1', version ?? bytes, 'base64url')}"`;
  const headers = { 'Content-Type': type, 'Cache-Control': 'private, no-cache', ETag: etag };
  if (request.headers.get('If-None-Match')?.includes(etag)) return new Response(null, { status: 304, headers });
  return new Response(bytes as Uint8Array<ArrayBuffer>, { headers });
}
