import { authenticate, type TokenIssuers } from '../access/authenticate.ts';
import { type Need, requireNeed } from '../access/needs.ts';
import type { Manager } from '../manager.ts';
import { requestUsers, type Route } from './route.ts';

/** A GET for those whose token has what it needs. */
export function documentRoute(
  manager: Manager & TokenIssuers,
  url: string,
  need: Need,
  handle: Route['handle'],
): Route {
  return {
    method: 'GET',
    url,
    async accepts(token, request) {
      const { user, rights } = await authenticate(manager, { token });
      requestUsers.set(request, user);
      requireNeed(rights, need, url);
      return true;
    },
    handle,
  };
}
