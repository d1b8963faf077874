import type { AttemptId, Instant } from '@yakan/core-model';
import { takesSlot } from '@yakan/protocol/agent/protocol.ts';
import type { Destination, Dispatch } from '@yakan/scheduler';
import { QueueLoads } from './queue-loads.ts';
import type { Ticket } from './router.ts';

export interface Line {
  readonly destination: Destination;
  readonly tickets: Map<AttemptId, Ticket>;
}

/** Every open dispatch of the manager: the lines that the unplaced wait in, and the slots that the placed take. */
export class OpenDispatches {
  readonly tickets = new Map<AttemptId, Ticket>();
  readonly lines = new Map<string, Line>();
  readonly queues = new QueueLoads();
  private readonly slotsTaken = new Map<string, number>();
  /** By relay, the open attempts of each job. */
  private readonly relayed = new Map<string, Map<string, number>>();
  private arrivals = 0;

  constructor(private readonly lineOf: (destination: Destination) => string) {}

  jobsOn(agent: string): number {
    return this.slotsTaken.get(agent) ?? 0;
  }

  jobsRelayedBy(agent: string): number {
    return this.relayed.get(agent)?.size ?? 0;
  }

  record(service: string, dispatch: Dispatch, now: Instant): void {
    const { attemptId, destination, placement, deferred } = dispatch;
    const before = this.tickets.get(attemptId);
    const since =
      before && !before.dispatch.placement === !placement && !before.dispatch.deferred ? before.since : now;
    const ticket = { service, dispatch, since, order: before?.order ?? this.arrivals++ };
    this.tickets.set(attemptId, ticket);
    if (before) this.count(before.dispatch, -1);
    this.count(dispatch, 1);
    if (placement || deferred) return this.leaveLine(dispatch);
    const key = this.lineOf(destination);
    const line = this.lines.get(key) ?? { destination, tickets: new Map<AttemptId, Ticket>() };
    this.lines.set(key, line);
    line.tickets.set(attemptId, ticket);
  }

  remove(attemptId: AttemptId): void {
    const ticket = this.tickets.get(attemptId);
    if (!ticket) return;
    this.tickets.delete(attemptId);
    this.count(ticket.dispatch, -1);
    this.leaveLine(ticket.dispatch);
  }

  private leaveLine({ attemptId, destination }: Dispatch): void {
    const key = this.lineOf(destination);
    const line = this.lines.get(key);
    if (line?.tickets.delete(attemptId) && line.tickets.size === 0) this.lines.delete(key);
  }

  private count(dispatch: Dispatch, by: 1 | -1): void {
    const { attemptId, placement, task, abandoned } = dispatch;
    this.queues.count(dispatch, by);
    if (!placement || !takesSlot(task) || abandoned) return;
    add(this.slotsTaken, placement.agent, by);
    if (placement.relay === undefined) return;
    const jobs = this.relayed.get(placement.relay) ?? new Map<string, number>();
    this.relayed.set(placement.relay, jobs);
    add(jobs, placement.broadcast ?? attemptId, by);
  }
}

function add(counts: Map<string, number>, key: string, by: number): void {
  const count = (counts.get(key) ?? 0) + by;
  if (count === 0) counts.delete(key);
  else counts.set(key, count);
}
