import { bodyLimit } from 'hono/body-limit';
import { Hono } from 'hono/tiny';
import type { Outcome } from '../../../src-shared/problem.ts';
import type { Engine } from '../../engine/engine.ts';
import { problemResponse } from '../../web/responses.ts';

/** Room for the ids of a million selected tracks. */
const MAX_BODY_MB = 16;

/** Browsers, `fetch` and tunnels give up on an answer that stays silent for some minutes. */
const HEARTBEAT_MS = 15_000;

/** A response that sends `heartbeat` at once and then repeatedly. `start` may return a function to call at its end. */
function liveResponse(
  { type, heartbeat, heartbeatMs }: { type: string; heartbeat: string; heartbeatMs: number },
  start: (send: (text: string) => void, end: () => void) => (() => void) | void,
): Response {
  let open = true;
  let timer: NodeJS.Timeout;
  let unsubscribe: (() => void) | void;
  const stop = (): void => {
    open = false;
    clearInterval(timer);
    unsubscribe?.();
  };
  const body = new ReadableStream<Uint8Array>({
    start(controller) {
      const send = (text: string): void => void (open && controller.enqueue(Buffer.from(text)));
      send(heartbeat);
      timer = setInterval(send, heartbeatMs, heartbeat).unref();
      unsubscribe = start(send, () => {
        if (open) controller.close();
        stop();
      });
    },
    cancel: stop,
  });
  return new Response(body, { headers: { 'Content-Type': type, 'Cache-Control': 'no-store' } });
}

/** A command that takes long is answered with white space, which JSON ignores, until its outcome is known. */
async function outcomeResponse(outcome: Promise<Outcome<unknown>>, heartbeatMs: number): Promise<Response> {
  const slow = Promise.withResolvers<null>();
  const timer = setTimeout(slow.resolve, heartbeatMs, null);
  const prompt = await Promise.race([outcome, slow.promise]);
  clearTimeout(timer);
  if (prompt) return Response.json(prompt);
  return liveResponse({ type: 'application/json', heartbeat: ' ', heartbeatMs }, (send, end) => {
    void outcome.then((late) => send(JSON.stringify(late))).finally(end);
  });
}

/** The command table over HTTP. A command goes on if its caller leaves, so closing a tab cuts no write short. */
export function createApi(engine: Engine, heartbeatMs = HEARTBEAT_MS): Hono {
  const limit = bodyLimit({
    maxSize: MAX_BODY_MB * 2 ** 20,
    onError: () => problemResponse({ kind: 'refused', message: `A request may hold ${MAX_BODY_MB} MB at most.` }, 413),
  });
  return new Hono()
    .get('/events', () =>
      liveResponse({ type: 'text/event-stream', heartbeat: 'retry: 1000\n\n', heartbeatMs }, (send) =>
        engine.subscribe((event) => send(`data: ${JSON.stringify(event)}\n\n`)),
      ),
    )
    .post('/:command', limit, async ({ req }) => {
      let args: unknown;
      try {
        args = JSON.parse((await req.text()) || '{}');
      } catch {
        return problemResponse({ kind: 'usage', message: "The request's body is not JSON." });
      }
      return outcomeResponse(engine.invoke(req.param('command'), args), heartbeatMs);
    });
}
