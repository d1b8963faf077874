import type { IncomingMessage } from 'node:http';
import { type Language, YakanError } from '@yakan/core-model';
import type { FastifyRequest } from 'fastify';
import type { Caller } from '../access/authenticate.ts';
import { wrongPassword } from '../access/password-check.ts';
import { Rights } from '../access/rights.ts';
import { Answer, requestUsers, type Route } from '../operation/route.ts';
import type { WebRequest } from './endpoint.ts';
import { noSuchApi, serve } from './endpoints.ts';
import { errorObject, statusOf } from './errors.ts';

const APPLICATION = /^\/ajs(\/|$)/;
const PREFIX = '/ajs/api/v1/';
/** The largest request has 32 macro variables. */
const BODY_LIMIT_BYTES = 256 * 1024;

const HEADERS = {
  'content-type': 'application/json; charset=utf-8',
  'cache-control': 'no-store, no-cache, max-age=0',
  pragma: 'no-cache',
  expires: new Date(0).toUTCString(),
};

/** The REST API of JP1/AJS3 - Web Console. Every request carries a user's name and password. */
export function webApiRoutes(manager: WebRequest['manager']): Route[] {
  const callers = new WeakMap<FastifyRequest, Caller>();
  const route: Route = {
    url: `${PREFIX}*`,
    bodyLimit: BODY_LIMIT_BYTES,
    async accepts(_token, request) {
      const caller = await callerOf(manager, request);
      callers.set(request, caller);
      requestUsers.set(request, caller.user);
      return true;
    },
    async handle(request, signal) {
      const caller = callers.get(request);
      if (!caller) throw noCredentials();
      const { method, ip: address, body } = request;
      const isChange = method === 'POST';
      const sent =
        typeof body === 'object' && body !== null && 'parameters' in body ? body.parameters : undefined;
      const parameters = isChange ? sent : request.query;
      const asked = { manager, caller, address, signal, language: languageOf(request), parameters, isChange };
      const path = pathOf(request);
      return new Answer(
        200,
        HEADERS,
        await serve(asked, method, path.slice(path.indexOf(PREFIX) + PREFIX.length)),
      );
    },
    refusal: (error, { raw }) => refusal(error, raw),
  };
  return [route, { ...route, method: 'GET' }];
}

/** The answer to a URL or method that no route takes, if it was meant for this API. */
export function webApiNotFound(request: IncomingMessage): Answer | undefined {
  const path = pathOf(request);
  return APPLICATION.test(path) ? refusal(noSuchApi(`${request.method ?? ''} ${path}`), request) : undefined;
}

function refusal(error: YakanError, request: IncomingMessage): Answer {
  return new Answer(statusOf(error), HEADERS, errorObject(error, sourceOf(request), languageOf(request)));
}

/** What JP1's clients look for in an error that no route has seen. Other requests get nothing. */
export function webApiErrorMembers(request: IncomingMessage, error: YakanError, status: number): object {
  if (!APPLICATION.test(pathOf(request))) return {};
  return errorObject(error, sourceOf(request), languageOf(request), status);
}

function sourceOf(request: IncomingMessage): string {
  const scheme = 'encrypted' in request.socket ? 'https' : 'http';
  return `${scheme}://${request.headers.host ?? ''}${pathOf(request)}`;
}

function pathOf({ url = '' }: Pick<IncomingMessage, 'url'>): string {
  return url.split('?', 1).join('');
}

/** There are no Chinese messages, so `zh` gets English. */
function languageOf({ headers }: Pick<IncomingMessage, 'headers'>): Language {
  return /^\s*ja\b/i.test(headers['accept-language'] ?? '') ? 'ja' : 'en';
}

async function callerOf(
  { users }: WebRequest['manager'],
  { headers, ip: address }: FastifyRequest,
): Promise<Caller> {
  const text = Buffer.from(String(headers['x-ajs-authorization'] ?? ''), 'base64').toString();
  const [, user, password] = /^([^:\p{Cc}]+):(.*)$/su.exec(text) ?? [];
  if (user === undefined || password === undefined) throw noCredentials();
  await users.passwordCheck.requireRepeated({ user, password, address });
  const grants = await users.grantsOf(user);
  if (!grants) throw wrongPassword();
  return { user, isServiceOwner: false, rights: new Rights(user, grants), credential: { kind: 'none' } };
}

function noCredentials(): YakanError {
  return new YakanError('not-authenticated', {
    en: 'The header X-AJS-Authorization must hold user:password, encoded in Base64.',
    ja: 'X-AJS-Authorization ヘッダーに、「ユーザー名:パスワード」を Base64 でエンコードして指定してください。',
  });
}
