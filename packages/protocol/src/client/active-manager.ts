/** How agents and commands find the active one among managers that stand by for each other. */

/**
 * Needs no token, and changes nothing. The active manager answers 200 at once. Any other holds the
 * request until it becomes active, or answers 503 after `POLL_HOLD_MS`.
 */
export const AWAIT_ACTIVE_ROUTE = '/standby/v1/await-active';

/** A manager is `cut-off` while it cannot learn from the database whether it is the active one. */
export type ManagerRole = 'active' | 'standby' | 'cut-off';

export interface ManagerEndpoint {
  readonly url: string;
  /** PEM certificates to trust, in place of the public authorities. */
  readonly ca?: string;
}

/** The URLs of a setting or an argument, which separates them with commas. */
export function splitUrls(text: string): string[] {
  return text.split(/\s*,\s*(?=https?:\/\/)/);
}

/** A manager may be served under a path, behind a proxy. */
export function routeUrl(managerUrl: string, route: string): string {
  return managerUrl.replace(/\/+$/, '') + route;
}

/** How long a client waits before it looks for the manager again. */
export const CLIENT_BACK_OFF = { firstMs: 100, longestMs: 2000, factor: 1.5 };
