import type { Instant, Message } from '@yakan/core-model';
import type { Destination, Dispatch, Placement } from '@yakan/scheduler';
import type { Directory, ExecutionAgent } from '../directory/records.ts';
import type { QueueLoads } from './queue-loads.ts';

/** An open dispatch, as of the latest step and not the latest commit. */
export interface Ticket<To extends Destination = Destination> {
  readonly service: string;
  readonly dispatch: Dispatch & { readonly destination: To };
  /** First come, first served, across scheduler services. */
  readonly order: number;
  /** When it was queued or placed, or else when the manager started. */
  readonly since: Instant;
}

/** What routers decide by. */
export interface PlacementState {
  readonly now: Instant;
  readonly directory: Directory;
  readonly queues: Pick<QueueLoads, 'of' | 'holdersOf'>;
  /** Nothing for a host that is connected. */
  silentSince(host: string): Instant | undefined;
  /** The agent's limit at this time of day. */
  maxJobs(agent: ExecutionAgent): number;
  /** The jobs placed on the agent that have not ended. */
  jobsOn(agent: string): number;
  /** The flexible jobs that went by way of the agent and have not ended. A broadcast is one job. */
  jobsRelayedBy(agent: string): number;
}

export type Seat = Omit<Placement, 'spoolChanges' | 'home'>;

export type Move =
  | { readonly kind: 'place'; readonly ticket: Ticket; readonly on: Seat }
  /** Makes a broadcast an attempt on each of these. */
  | { readonly kind: 'spread'; readonly ticket: Ticket; readonly over: readonly Seat[] }
  | { readonly kind: 'fail'; readonly ticket: Ticket; readonly reason: Message };

/** The rules for one kind of destination. Its functions are pure, and may be asked again at any time. */
export interface Router<To extends Destination> {
  /** Dispatches for which this is the same wait in one line. */
  line(destination: To): string;
  /** Why a new dispatch is not even queued. It is asked once, in the turn that made the dispatch. */
  refusal(destination: To, state: PlacementState): Message | undefined;
  /** What can be done now for one ticket of a line, which is given oldest first. */
  next(destination: To, line: Iterable<Ticket<To>>, state: PlacementState): Move | undefined;
}

export type Routers = {
  readonly [Kind in Destination['kind']]: Router<Extract<Destination, { kind: Kind }>>;
};

export function routerFor(routers: Routers, { kind }: Destination): Router<Destination> {
  return routers[kind];
}
