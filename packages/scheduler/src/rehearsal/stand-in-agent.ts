import { type AttemptId, instant, type Instant, LOCAL_AGENT, type UnitPath } from '@yakan/core-model';
import { type Report, takesSlot } from '@yakan/protocol/agent/protocol.ts';
import TinyQueue from 'tinyqueue';
import type { ExecId } from '../state/run.ts';
import type { Destination, Dispatch } from '../state/service-state.ts';
import type { Performance } from './job-script.ts';

/** One attempt of a job, as the stand-in agent saw it. */
export interface Launch {
  readonly service: string;
  readonly execId: ExecId;
  readonly path: UnitPath;
  readonly queuedAt: Instant;
  startedAt?: Instant;
  endedAt?: Instant;
  /** The launch whose end let this one start: it set the job free, or gave up its slot. Absent if a time did. */
  after?: Launch;
}

export interface AgentEvent {
  readonly launch: Launch;
  readonly report: Report;
}

interface Held extends Performance {
  readonly attemptId: AttemptId;
  readonly launch: Launch;
  /** Absent if it takes no slot. */
  readonly lane?: Lane;
  /** For a watch of a start condition, which gets one event and then waits to be withdrawn: the event's number. */
  readonly sequence?: number;
}

interface Lane {
  freeSlots: number;
  readonly queue: Set<Held>;
}

interface Due {
  readonly at: Instant;
  readonly serial: number;
  readonly held: Held;
  readonly event: 'start' | 'exit' | 'kill';
}

/** An agent without processes: the same slots, queue and reports, on a virtual clock. It stands in for every name. */
export class StandInAgent {
  private readonly held = new Map<AttemptId, Held>();
  private readonly lanes = new Map<string, Lane>();
  private readonly due = new TinyQueue<Due>([], (a, b) => a.at - b.at || a.serial - b.serial);
  private serial = 0;

  constructor(private readonly maxJobs: number) {}

  holds(attemptId: AttemptId): boolean {
    return this.held.has(attemptId);
  }

  /** A launch that has a start is one that was already running when the rehearsal began. */
  accept(
    { attemptId, destination, task, fired = 0 }: Dispatch,
    launch: Launch,
    performance: Performance,
    now: Instant,
  ): void {
    const sequence = task.kind === 'watch' && task.repeats ? fired + 1 : undefined;
    const lane = takesSlot(task) ? this.laneOf(destination) : undefined;
    const held = { attemptId, launch, sequence, lane, ...performance };
    this.held.set(attemptId, held);
    if (lane && lane.freeSlots <= 0 && launch.startedAt === undefined) lane.queue.add(held);
    else this.begin(held, now);
  }

  kill(attemptId: AttemptId, now: Instant): void {
    const held = this.held.get(attemptId);
    if (held) this.schedule(now, held, 'kill');
  }

  /** When it next has something to report. */
  nextAt(): Instant | undefined {
    return this.peek()?.at;
  }

  takeNext(): AgentEvent | undefined {
    const next = this.peek();
    if (!next) return undefined;
    this.due.pop();
    const { at, held, event } = next;
    const { attemptId, launch } = held;
    if (event === 'start') {
      launch.startedAt ??= at;
      this.schedule(instant(Math.max(at, launch.startedAt + held.takesMs)), held, 'exit');
      return { launch, report: { kind: 'started', attemptId, startedAt: launch.startedAt } };
    }
    const facts = held.outcome.kind === 'exited' ? held.outcome.facts : undefined;
    if (event === 'exit' && held.sequence && facts) {
      return { launch, report: { kind: 'fired', attemptId, sequence: held.sequence, facts } };
    }
    launch.endedAt = at;
    this.release(held, at);
    const outcome = event === 'kill' ? { kind: 'killed' as const } : held.outcome;
    return {
      launch,
      report: { kind: 'ended', attemptId, startedAt: launch.startedAt, endedAt: at, outcome },
    };
  }

  private laneOf(destination: Destination): Lane {
    const name = 'name' in destination ? destination.name : LOCAL_AGENT;
    const lane = this.lanes.get(name) ?? { freeSlots: this.maxJobs, queue: new Set() };
    this.lanes.set(name, lane);
    return lane;
  }

  private begin(held: Held, now: Instant): void {
    if (held.lane) held.lane.freeSlots--;
    this.schedule(now, held, 'start');
  }

  private release(held: Held, now: Instant): void {
    this.held.delete(held.attemptId);
    const { lane } = held;
    if (!lane || lane.queue.delete(held) || ++lane.freeSlots <= 0) return;
    const [next] = lane.queue;
    if (!next) return;
    lane.queue.delete(next);
    if (next.launch.queuedAt < now) next.launch.after = held.launch;
    this.begin(next, now);
  }

  private schedule(at: Instant, held: Held, event: Due['event']): void {
    this.due.push({ at, serial: this.serial++, held, event });
  }

  /** The exit that a killed job would have made is dropped as it surfaces. */
  private peek(): Due | undefined {
    while (this.due.peek()?.held.launch.endedAt !== undefined) this.due.pop();
    return this.due.peek();
  }
}
