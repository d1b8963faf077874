import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { systemErrorCode } from '@yakan/core-model';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { WithUsers } from '../access/users.ts';
import type { Manager } from '../manager.ts';
import { parseRequest } from '../operation/errors.ts';
import { plainText } from '../operation/request-parts.ts';
import { PUBLIC_LIMIT_BYTES } from '../operation/route.ts';
import { password } from '../users/request-parts.ts';
import { sessionCookie, sessionSecretOf } from './browser-request.ts';
import { SESSION_MINUTES, signInByLink, signInByPassword, signOut } from './sessions.ts';

const SECURITY_HEADERS = {
  'content-security-policy': [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "img-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    // No string can become markup or code, whatever a library tries.
    "require-trusted-types-for 'script'",
    // The one policy, which lets through only the address of the rehearsal's worker.
    'trusted-types rehearsal-worker',
  ].join('; '),
  'cross-origin-resource-policy': 'same-origin',
  // `no-referrer` would also blank the Origin header of the console's own requests.
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
};

const CONTENT_TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
};

const proof = z.union([
  z.strictObject({ user: plainText(63), password }),
  z.strictObject({ link: plainText(100) }),
]);

/** The console's files, which hold no data and so need no credential, and the way in and out of a session. */
export function serveConsole(app: FastifyInstance, manager: Manager & WithUsers, dir: string): void {
  const files = { exposeHeadRoute: false };
  for (const url of ['/', '/s/*'])
    app.get(url, files, (request, reply) => sendFile(request, reply, join(dir, 'index.html'), 'no-cache'));
  // The assets' names change with their content.
  app.get<{ Params: { name: string } }>('/assets/:name', files, async (request, reply) => {
    const { name } = request.params;
    if (!/^[\w-]{1,100}\.(js|css|svg)$/.test(name)) return notFound(reply);
    return sendFile(request, reply, join(dir, 'assets', name), 'max-age=31536000, immutable');
  });

  const door = {
    bodyLimit: PUBLIC_LIMIT_BYTES,
    onRequest: (request: FastifyRequest) => Promise.resolve(request).then(sessionSecretOf),
  };
  app.post('/console/sign-in', door, async (request, reply) => {
    const given = parseRequest(proof, request.body);
    const { cookie, key } =
      'link' in given
        ? await signInByLink(manager, given.link)
        : await signInByPassword(manager, { ...given, address: request.ip });
    return reply.header('set-cookie', sessionCookie(request, cookie, SESSION_MINUTES * 60)).send({ key });
  });
  app.post('/console/sign-out', door, async (request, reply) => {
    await signOut(manager, sessionSecretOf(request));
    return reply.header('set-cookie', sessionCookie(request, '', 0)).send({});
  });
}

/** Only files that exist get in, and each name stands for one content. */
const compressed = new Map<string, Buffer>();

async function sendFile(
  request: FastifyRequest,
  reply: FastifyReply,
  file: string,
  caching: string,
): Promise<unknown> {
  let body: Buffer;
  try {
    body = await readFile(file);
  } catch (error) {
    if (systemErrorCode(error) === 'ENOENT') return notFound(reply);
    throw error;
  }
  const type = extname(file);
  reply.headers({
    ...SECURITY_HEADERS,
    'content-type': CONTENT_TYPES[type],
    'cache-control': caching,
    vary: 'accept-encoding',
  });
  if (type === '.html' || !/\bgzip\b/.test(request.headers['accept-encoding'] ?? '')) return reply.send(body);
  if (!compressed.has(file)) compressed.set(file, await promisify(gzip)(body));
  return reply.header('content-encoding', 'gzip').send(compressed.get(file));
}

function notFound(reply: FastifyReply): FastifyReply {
  reply.callNotFound();
  return reply;
}
