import { call, type Request } from '../api/call.ts';
import type { Action, Order, Target, Way } from './action.ts';
import { type ActionName, ACTIONS } from './actions.ts';

/** An action with the ways in which the user could take it now. */
export interface Offer {
  readonly name: ActionName;
  readonly action: Action;
  readonly ways: readonly Way[];
}

export function inService({ operation, request }: Order, service: string): Request<'console/preview'> {
  return { operation, request: { ...request, service } };
}

/** The manager tries each way out, so no rule of what is allowed when is repeated in the browser. */
export async function findOffers(service: string, target: Target, only?: ActionName): Promise<Offer[]> {
  const actions = (Object.entries(ACTIONS) as [ActionName, Action][]).filter(
    ([name, { fits }]) => name === (only ?? name) && fits(target),
  );
  const tried = actions.flatMap(([, { ways }]) =>
    ways.flatMap((way) => {
      const order = way.order(target, {}) ?? way.probe?.(target);
      return order ? { way, trial: inService(order, service) } : [];
    }),
  );
  const { possible } = await call('console/possible', { trials: tried.map(({ trial }) => trial) });
  const open = new Set(tried.filter((_, at) => possible[at]).map(({ way }) => way));
  return actions
    .map(([name, action]) => ({ name, action, ways: action.ways.filter((way) => open.has(way)) }))
    .filter(({ ways }) => ways.length > 0);
}
