import { userInfo } from 'node:os';
import { type ApiClient, callOperation } from '@yakan/protocol/client/api-client.ts';
import type { Api } from '@yakan/server';
import type { Environment } from '../home/home.ts';
import { findManager, type ManagerAddress, notRunning } from './manager-address.ts';
import { KEYED_OPERATIONS, newRequestKey, repeatIfLost } from './repeat.ts';

export type Client = ApiClient<Api>;

/** Without an address, each call looks the manager up anew, since a restarted one may have another port. */
export function createClient(
  env: Environment = process.env,
  address?: ManagerAddress,
  onAnswer?: (from: URL) => void,
): Client {
  const send = async (
    name: keyof Api,
    request: unknown,
    signal?: AbortSignal,
    key?: string,
  ): Promise<unknown> => {
    const { endpoints, token, home } = address ?? findManager(env);
    const headers = {
      'x-yakan-os-user': encodeURIComponent(userName({})),
      ...(env.JP1_USERNAME ? { 'x-yakan-user': encodeURIComponent(env.JP1_USERNAME) } : {}),
      ...(key !== undefined && { 'idempotency-key': key }),
    };
    const whenUnreachable = home && (() => notRunning(home));
    return callOperation({ endpoints, token, headers, whenUnreachable, onAnswer }, name, request, signal);
  };
  const call = (name: keyof Api, request: unknown, signal?: AbortSignal): Promise<unknown> => {
    // Whoever gives an address, as for a peer, repeats calls by their own rule.
    if (address ?? !KEYED_OPERATIONS.has(name)) return send(name, request, signal);
    const key = newRequestKey();
    return repeatIfLost(
      () => send(name, request, signal, key),
      () => client.call('manager/status', {}, signal),
    );
  };
  const client = { call } as Client;
  return client;
}

export function userName(env: Environment): string {
  if (env.JP1_USERNAME) return env.JP1_USERNAME;
  try {
    return userInfo().username;
  } catch {
    // A container may run under a user ID that has no name.
    return String(process.geteuid?.());
  }
}
