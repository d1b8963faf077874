import type { FastifyRequest } from 'fastify';
import { notPermitted } from '../access/rights.ts';
import type { SessionSecret } from './sessions.ts';

const KEY_HEADER = 'x-yakan-console';

export function isFromConsole({ headers }: FastifyRequest): boolean {
  return headers[KEY_HEADER] !== undefined;
}

/** Refuses a request that the console's own page did not make. */
export function sessionSecretOf(request: FastifyRequest): SessionSecret {
  if (!isFromConsole(request) || !isSameOrigin(request)) {
    throw notPermitted({
      en: "Only the console's own page may make this request.",
      ja: 'この要求はコンソールのページからだけ送信できます。',
    });
  }
  const prefix = `${cookieName(request)}=`;
  const pair = request.headers.cookie?.split(/; */).find((each) => each.startsWith(prefix));
  return { cookie: pair?.slice(prefix.length) ?? '', key: String(request.headers[KEY_HEADER]) };
}

/** The page's origin tells whether the browser speaks TLS, also where a proxy ends it. */
export function sessionCookie(request: FastifyRequest, value: string, seconds: number): string {
  const secure =
    request.protocol === 'https' || request.headers.origin?.startsWith('https:') ? '; Secure' : '';
  return `${cookieName(request)}=${value}; Max-Age=${seconds}; Path=/; HttpOnly; SameSite=Strict${secure}`;
}

/** Two managers on one host would otherwise overwrite each other's cookie. */
function cookieName({ headers }: FastifyRequest): string {
  return `yakan_session${/:(\d+)$/.exec(headers.origin ?? '')?.[1] ?? ''}`;
}

/** Browsers send `Sec-Fetch-Site` only over TLS and to loopback. It holds even if a proxy rewrites `Host`. */
function isSameOrigin({ headers }: FastifyRequest): boolean {
  const { origin = '', host, 'sec-fetch-site': site } = headers;
  if (site !== undefined) return site === 'same-origin';
  return URL.canParse(origin) && new URL(origin).host === host;
}
