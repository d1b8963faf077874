import { authenticate } from '../access/authenticate.ts';
import { type Need, requireNeed } from '../access/needs.ts';
import type { Manager } from '../manager.ts';
import { noteUser } from '../metrics/request-watch.ts';
import type { Route } from './route.ts';

/** A GET for those whose token has what it needs. */
export function documentRoute(manager: Manager, url: string, need: Need, handle: Route['handle']): Route {
  return {
    method: 'GET',
    url,
    async accepts(token, request) {
      const { user, rights } = await authenticate(manager, { token });
      noteUser(request, user);
      requireNeed(rights, need, url);
      return true;
    },
    handle,
  };
}

/** `npm run docs` writes the file, since the types of the responses are gone at run time. */
export function openApiRoute(manager: Manager): Route {
  return documentRoute(
    manager,
    '/api/v1/openapi.json',
    'signed-in',
    async () => (await import('../http/openapi.json', { with: { type: 'json' } })).default,
  );
}
