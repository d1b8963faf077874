import {
  type AttemptId,
  POLL_HOLD_MS,
  type PollRequest,
  type PollResponse,
  type Report,
} from '@yakan/core-model';
import type { Dispatch } from '@yakan/scheduler';
import type { SchedulerService } from '../engine/scheduler-service.ts';

const ASSIGNMENTS_A_RESPONSE = 500;

/** An agent polls again at once, so a longer silence means that it has gone. */
const SILENCE_MS = 1000;

interface OpenAttempt {
  readonly service: SchedulerService;
  readonly dispatch: Dispatch;
}

/** The manager's side of the agent protocol. It knows only committed dispatches, so nothing starts before its commit. */
export class AgentDesk {
  private readonly open = new Map<AttemptId, OpenAttempt>();
  private readonly polls = new Set<() => void>();
  private lastAnswered = -Infinity;

  constructor(
    services: readonly SchedulerService[],
    readonly maxJobs: number,
  ) {
    for (const service of services) {
      service.onCommit(({ dispatches }, batch) => {
        const changed = batch?.dispatches ?? [...this.attemptsOf(service), ...bySerial(dispatches)];
        let hasNews = false;
        for (const attemptId of changed) {
          const [before, dispatch] = [this.open.get(attemptId), dispatches.get(attemptId)];
          if (dispatch) this.open.set(attemptId, { service, dispatch });
          else this.open.delete(attemptId);
          hasNews ||= dispatch !== undefined && (!before || before.dispatch.kill !== dispatch.kill);
        }
        if (hasNews) for (const look of [...this.polls]) look();
      });
    }
  }

  get isAgentConnected(): boolean {
    return this.polls.size > 0 || performance.now() - this.lastAnswered < SILENCE_MS;
  }

  get runningJobs(): number {
    return [...this.open.values()].filter(({ dispatch }) => dispatch.started).length;
  }

  poll(request: PollRequest, signal: AbortSignal): Promise<PollResponse> {
    const holding = new Set(request.holding);
    const killing = new Set(request.killing);
    return new Promise((resolve) => {
      const answer = (response = this.difference(holding, killing)): void => {
        this.polls.delete(look);
        clearTimeout(timeout);
        signal.removeEventListener('abort', giveUp);
        if (!signal.aborted) this.lastAnswered = performance.now();
        resolve(response);
      };
      const look = (): void => {
        const response = this.difference(holding, killing);
        if (response.assignments.length + response.kill.length > 0 || request.maxJobs !== this.maxJobs)
          answer(response);
      };
      const giveUp = (): void => answer();
      const timeout = setTimeout(giveUp, POLL_HOLD_MS);
      signal.addEventListener('abort', giveUp);
      this.polls.add(look);
      look();
    });
  }

  /** Resolves once all are committed. A report of an attempt that is not open is a repeat. */
  async report(reports: readonly Report[]): Promise<void> {
    await Promise.all(
      reports.flatMap(
        (report) => this.open.get(report.attemptId)?.service.apply(() => ({ kind: 'report', report })) ?? [],
      ),
    );
  }

  private difference(holding: ReadonlySet<AttemptId>, killing: ReadonlySet<AttemptId>): PollResponse {
    const assignments: PollResponse['assignments'][number][] = [];
    const kill: AttemptId[] = [];
    for (const [attemptId, { dispatch }] of this.open) {
      if (!holding.has(attemptId)) {
        if (assignments.length === ASSIGNMENTS_A_RESPONSE) continue;
        assignments.push({ attemptId, task: dispatch.task, started: dispatch.started });
      }
      if (dispatch.kill && !killing.has(attemptId)) kill.push(attemptId);
    }
    return { maxJobs: this.maxJobs, assignments, kill };
  }

  private attemptsOf(service: SchedulerService): AttemptId[] {
    return [...this.open].flatMap(([attemptId, open]) => (open.service === service ? [attemptId] : []));
  }
}

function bySerial(dispatches: ReadonlyMap<AttemptId, Dispatch>): AttemptId[] {
  return [...dispatches.values()].sort((a, b) => a.serial - b.serial).map(({ attemptId }) => attemptId);
}
