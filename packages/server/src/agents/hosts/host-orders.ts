import type { AttemptId } from '@yakan/core-model';
import {
  type Assignment,
  type PollRequest,
  type PollResponse,
  takesSlot,
} from '@yakan/protocol/agent/protocol.ts';
import type { Dispatch } from '@yakan/scheduler';
import type { SchedulerService } from '../../loop/scheduler-service.ts';

const ASSIGNMENTS_A_RESPONSE = 500;

export interface Order {
  readonly service: SchedulerService;
  readonly host: string;
  readonly agent: string;
  dispatch: Dispatch;
  /** The host's count of spool changes when it was first handed over. Absent if it certainly never was. */
  givenAt?: number;
}

/** What one host should be doing: its committed dispatches, oldest first. */
export class HostOrders {
  readonly orders = new Map<AttemptId, Order>();
  /** Each looks again at what its waiting poll should be told. */
  readonly polls = new Set<() => void>();

  wake(): void {
    for (const look of [...this.polls]) look();
  }

  /** The execution agents that its jobs count against, which may since have moved to another host. */
  agents(): Set<string> {
    const agents = new Set<string>();
    for (const { agent, dispatch } of this.orders.values()) if (takesSlot(dispatch.task)) agents.add(agent);
    return agents;
  }

  /** What the host does not know yet. From here on it may have whatever this assigns. */
  handOver(request: PollRequest, spoolChanges: number): Omit<PollResponse, 'lanes'> {
    const [holding, killing] = [new Set(request.holding), new Set(request.killing)];
    const assignments: Assignment[] = [];
    const seats = [];
    const kill: AttemptId[] = [];
    for (const [attemptId, order] of this.orders) {
      const { agent, dispatch } = order;
      if (holding.has(attemptId)) {
        if (!request.lanes && takesSlot(dispatch.task)) seats.push({ attemptId, agent });
      } else {
        if (assignments.length === ASSIGNMENTS_A_RESPONSE) continue;
        order.givenAt ??= spoolChanges;
        // The claim that keeps it from starting twice would be on a spool that this process does not have.
        const started = dispatch.started || order.givenAt !== spoolChanges;
        assignments.push({ attemptId, agent, task: dispatch.task, started });
      }
      if (dispatch.kill && !killing.has(attemptId)) kill.push(attemptId);
    }
    return { seats, assignments, kill };
  }
}
