import { unescape } from 'node:querystring';
import { YakanError } from '@yakan/core-model';
import type { FastifyRequest } from 'fastify';
import { ANONYMOUS, authenticate, type Caller, notAuthenticated } from '../access/authenticate.ts';
import { requireNeed } from '../access/needs.ts';
import { OPERATIONS } from '../api.ts';
import { isFromConsole, sessionSecretOf } from '../console/browser-request.ts';
import { callerOfSession } from '../console/sessions.ts';
import type { Manager } from '../manager.ts';
import { noteUser } from '../metrics/request-watch.ts';
import type { Call } from '../operation/operation.ts';
import { RequestKeys } from '../operation/request-keys.ts';
import type { Route } from '../operation/route.ts';

export const PUBLIC_LIMIT_BYTES = 16 * 1024;

/** A route for each operation. None is served without the caller having what it declares that it needs. */
export function operationRoutes(manager: Manager): Route[] {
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
        noteUser(request, caller.user);
        return true;
      },
      handle(request, signal) {
        const caller = callers.get(request);
        if (!caller) throw notAuthenticated();
        // Refused any earlier, a client still sending a large file would see a broken connection, and no reason.
        requireNeed(caller.rights, need, operation);
        const call = { ...caller, manager, operation, need, address: request.ip, signal };
        const [body, key] = [request.body ?? {}, request.headers['idempotency-key']];
        const serve = (each: Call): Promise<unknown> => carryOut(each, body);
        return key === undefined || need === 'public'
          ? serve(call)
          : keys.serve(String(key), call, body, serve);
      },
    };
  });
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
