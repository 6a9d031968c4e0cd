import { hash, timingSafeEqual } from 'node:crypto';
import type { Context, MiddlewareHandler } from 'hono';
import { getCookie } from 'hono/cookie';
import { problemResponse } from '../../web/responses.ts';

/** Any port will do, since the near end of a tunnel may use another port than the server. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

function refusal({ req }: Context, status: 401 | 403, message: string): Response {
  const isForAPerson = req.header('Accept')?.includes('text/html');
  return isForAPerson
    ? new Response(`${message}\n`, { status })
    : problemResponse({ kind: 'refused', message }, status);
}

/** A foreign Host is a name that someone has pointed at this machine; a foreign Origin is another site's page. */
export const ownSiteOnly: MiddlewareHandler = async (context, next) => {
  const host = context.req.header('Host') ?? '';
  const origin = context.req.header('Origin');
  if (!LOOPBACK_HOST.test(host)) return refusal(context, 403, 'Evengain answers only at 127.0.0.1 and localhost.');
  if (origin !== undefined && origin !== `http://${host.toLowerCase()}`) {
    return refusal(context, 403, 'Evengain answers only its own pages.');
  }
  return next();
};

/** Takes the token from the printed address, from the cookie that a browser gets for it, or from a Bearer header. */
export function tokenOnly(token: string): MiddlewareHandler {
  const digestOf = (text: string): Buffer => hash('sha256', text, 'buffer');
  const isToken = (text = ''): boolean => timingSafeEqual(digestOf(text), digestOf(token));
  return async (context, next) => {
    const { req } = context;
    // Cookies ignore ports. The port that the browser sees tells servers apart, even at the ends of two tunnels.
    const cookie = `evengain-${new URL(req.url).port}`;
    if (isToken(req.query('token'))) {
      // Unless the user opened the address directly, a browser would hold the cookie back after a redirect.
      if (req.header('Sec-Fetch-Site') === 'none' && req.path === '/') context.res = context.redirect('/', 303);
      else await next();
      return context.header('Set-Cookie', `${cookie}=${token}; Path=/; HttpOnly; SameSite=Strict`);
    }
    const bearer = req.header('Authorization')?.match(/^Bearer +(\S+)$/i)?.[1];
    if (isToken(getCookie(context, cookie)) || isToken(bearer)) return next();
    return refusal(context, 401, 'Open the whole address that "evengain serve" printed. It is new at each start.');
  };
}
