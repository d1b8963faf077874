import {
  AGENT_POLL_ROUTE,
  type AgentIdentity,
  type KeptOutputOrder,
  type PollRequest,
  type PollResponse,
  type PrecheckOrder,
} from '@yakan/protocol/agent/protocol.ts';
import { pollResponse } from '@yakan/protocol/agent/schemas/polls.ts';
import { pause } from '@yakan/system/retry/retry.ts';
import { now } from '../time.ts';
import type { ManagerLink } from './manager-link.ts';

/** A manager that keeps answering at once with nothing new must not make both sides spin. */
const FRUITLESS_POLLS_ALLOWED = 10;
const SHORTEST_FRUITLESS_POLL_MS = 100;

export interface OrderTaker {
  state(): PollRequest;
  /** Returns whether anything in them was new. */
  obey(orders: PollResponse): boolean;
  /** Tells of an attempt that is no longer held, though it has not ended. */
  onRelease(listener: () => void): void;
}

export interface PollOptions {
  readonly identity?: AgentIdentity;
  readonly disks?: () => PollRequest['disks'];
  readonly watches?: { readonly blind: PollRequest['blind']; onChange(listener: () => void): void };
  readonly onConnected?: () => void;
  readonly onDisconnected?: () => void;
  readonly onKeptOutput?: (order: KeptOutputOrder) => void;
  readonly onPrecheck?: (order: PrecheckOrder) => void;
}

/** Asks the manager for work until the signal is aborted. */
export async function pollManager(
  link: ManagerLink,
  taker: OrderTaker,
  signal: AbortSignal,
  { identity, disks, watches, onConnected, onDisconnected, onPrecheck, onKeptOutput }: PollOptions,
): Promise<void> {
  let connected = false;
  let fruitless = 0;
  let current = new AbortController();
  signal.addEventListener('abort', () => current.abort());
  // The waiting poll still claims to hold that attempt, so the manager would not dispatch it again.
  taker.onRelease(() => current.abort());
  watches?.onChange(() => current.abort());

  async function poll(failures: number): Promise<PollResponse> {
    if (failures > 0 && connected) onDisconnected?.();
    if (failures > 0) connected = false;
    // A poll that names no limit is answered at once, which proves a new connection.
    const request = {
      ...taker.state(),
      identity,
      sentAt: now(),
      disks: disks?.(),
      blind: watches?.blind,
      ...(connected ? {} : { lanes: undefined }),
    };
    const orders = pollResponse.parse(JSON.parse(await link.post(AGENT_POLL_ROUTE, request, current.signal)));
    if (!connected) onConnected?.();
    connected = true;
    return orders;
  }

  while (!signal.aborted) {
    const askedAt = performance.now();
    current = new AbortController();
    const orders = await link.persist(poll, current.signal);
    if (orders === undefined || current.signal.aborted) continue;
    for (const order of orders.prechecks ?? []) onPrecheck?.(order);
    for (const order of orders.keptOutputs ?? []) onKeptOutput?.(order);
    fruitless = taker.obey(orders) || orders.prechecks || orders.keptOutputs ? 0 : fruitless + 1;
    const early = askedAt + SHORTEST_FRUITLESS_POLL_MS - performance.now();
    if (fruitless > FRUITLESS_POLLS_ALLOWED && early > 0) await pause(early, signal);
  }
}
