import { unescape } from 'node:querystring';
import { YakanError } from '@yakan/core-model';
import type { FastifyRequest } from 'fastify';
import { ANONYMOUS, authenticate, type Caller, notAuthenticated } from '../access/authenticate.ts';
import { requireNeed } from '../access/needs.ts';
import { OPERATIONS, type WholeManager } from '../api.ts';
import { isFromConsole, sessionSecretOf } from '../console/browser-request.ts';
import { callerOfSession } from '../console/sessions.ts';
import type { Receipt } from '../loop/receipt.ts';
import { documentRoute } from '../operation/document-route.ts';
import { RequestKeys } from '../operation/request-keys.ts';
import { PUBLIC_LIMIT_BYTES, requestUsers, type Route } from '../operation/route.ts';

/** A route for each operation. None is served without the caller having what it declares that it needs. */
export function operationRoutes(manager: WholeManager): Route[] {
  const callers = new WeakMap<FastifyRequest, Caller>();
  const keys = new RequestKeys(manager);
  return Object.values(OPERATIONS).map(({ name: operation, need, serve: carryOut }) => {
    return {
      url: `/api/v1/${operation}`,
      bodyLimit: need === 'public' ? PUBLIC_LIMIT_BYTES : undefined,
      async accepts(token, request) {
        const caller =
          need === 'public'
            ? ANONYMOUS
            : isFromConsole(request)
              ? await callerOfSession(manager, sessionSecretOf(request))
              : await authenticate(manager, {
                  token,
                  jp1User: nameIn(request, 'x-yakan-user'),
                  osUser: nameIn(request, 'x-yakan-os-user'),
                });
        callers.set(request, caller);
        if (caller !== ANONYMOUS) requestUsers.set(request, caller.user);
        return true;
      },
      handle(request, signal) {
        const caller = callers.get(request);
        if (!caller) throw notAuthenticated();
        // Refused any earlier, a client still sending a large file would see a broken connection, and no reason.
        requireNeed(caller.rights, need, operation);
        const call = { ...caller, manager, operation, need, address: request.ip, signal };
        const [body, key] = [request.body ?? {}, request.headers['idempotency-key']];
        const serve = (receipt?: Receipt): Promise<unknown> => carryOut({ ...call, receipt }, body);
        return key === undefined || need === 'public' ? serve() : keys.serve(String(key), call, body, serve);
      },
    };
  });
}

/** `npm run docs` writes the file, since the types of the responses are gone at run time. */
export function openApiRoute(manager: WholeManager): Route {
  return documentRoute(
    manager,
    '/api/v1/openapi.json',
    'signed-in',
    async () => (await import('./openapi.json', { with: { type: 'json' } })).default,
  );
}

function nameIn({ headers }: FastifyRequest, header: string): string | undefined {
  if (headers[header] === undefined) return undefined;
  const name = unescape(String(headers[header]));
  if (/^\P{Cc}{1,63}$/u.test(name)) return name;
  throw new YakanError('bad-argument', {
    en: 'The JP1 user name (JP1_USERNAME) must be 1 to 63 characters, none of them a control character.',
    ja: 'JP1 ユーザー名（JP1_USERNAME）は、制御文字を含まない 1〜63 文字で指定してください。',
  });
}
