import { setMaxListeners } from 'node:events';
import { type AttemptId, causeOf, errorText } from '@yakan/core-model';
import {
  type AgentTask,
  type EndedReport,
  type Outcome,
  type PollRequest,
  type PollResponse,
  sameLanes,
} from '@yakan/protocol/agent/protocol.ts';
import PQueue from 'p-queue';
import { failed } from '../failure.ts';
import type { OrderTaker } from '../link/poll-manager.ts';
import { keptOutput } from '../output/kept-output.ts';
import { noteLine } from '../spool/record.ts';
import { extract } from '../tasks/extract.ts';
import { parseTask } from '../tasks/parse-task.ts';
import { testFile } from '../tasks/test-file.ts';
import { now } from '../time.ts';
import { adoptJob } from './adopt-job.ts';
import type { AgentParts, Attempt, End } from './attempt.ts';
import { Lanes } from './lanes.ts';
import { KILLED, lost } from './outcomes.ts';
import { runJob } from './run-job.ts';
import { runSlurmJob } from './slurm/submit-job.ts';

/** Searches of output take no job slot, but each holds a file open. */
const SEARCHES_AT_ONCE = 16;

interface Held {
  readonly id: AttemptId;
  phase: 'queued' | 'running' | 'ended';
  /** Its result would not be the same a second time, so it is kept in the spool. */
  recorded: boolean;
  /** It has its own place in the spool, and is never killed with the agent. */
  isWatch?: boolean;
  queue?: PQueue;
  readonly kill: AbortController;
}

type Work = (attempt: Attempt) => Promise<End | undefined>;

/** Every attempt that the agent holds, from its dispatch until the manager acknowledges its end. */
export class AttemptTable implements OrderTaker {
  private readonly held = new Map<AttemptId, Held>();
  private readonly lanes = new Lanes();
  /** The ends of adopted jobs whose lanes the manager has yet to name. */
  private readonly unseated = new Map<AttemptId, Promise<void>>();
  private readonly searches = new PQueue({ concurrency: SEARCHES_AT_ONCE });
  private readonly unlimited = new PQueue();
  private readonly leave = new AbortController();
  private readonly leaveWatches = new AbortController();
  private released: (() => void) | undefined;

  constructor(private readonly parts: AgentParts) {
    setMaxListeners(0, this.leave.signal, this.leaveWatches.signal);
  }

  adopt(): void {
    for (const id of this.parts.spool.recorded()) {
      const held = this.hold(id, true);
      const over = this.unlimited.add(() => this.carryOut(held, (attempt) => adoptJob(this.parts, attempt)));
      this.unseated.set(id, over);
    }
    const { watches } = this.parts;
    for (const id of watches.left()) {
      if (!this.held.has(id)) this.watch(this.hold(id, false), (attempt) => watches.resume(attempt));
    }
  }

  state(): PollRequest {
    const held = [...this.held.values()];
    return {
      holding: held.map(({ id }) => id),
      killing: held.filter(({ kill }) => kill.signal.aborted).map(({ id }) => id),
      lanes: this.lanes.told,
    };
  }

  obey({ lanes, seats, assignments, kill }: PollResponse): boolean {
    let changed = !sameLanes(this.lanes.told, lanes);
    // Kills go first, so that a raised limit starts none of them.
    for (const id of kill) changed = this.kill(id) || changed;
    for (const { attemptId, agent } of seats) {
      const over = this.unseated.get(attemptId);
      if (over) void this.lanes.of(agent).add(() => over);
    }
    this.unseated.clear();
    this.lanes.limit(lanes);
    this.parts.supervisors.resize(lanes.reduce((sum, { maxJobs }) => sum + maxJobs, 0));
    const doomed = new Set(kill);
    for (const { attemptId, agent, task, started } of assignments) {
      if (this.held.has(attemptId)) continue;
      changed = true;
      const held = this.hold(attemptId, false);
      if (doomed.has(attemptId)) held.kill.abort();
      this.accept(held, agent, task, started);
    }
    return changed;
  }

  /** Starts no more jobs until the next orders. */
  pause(): void {
    this.lanes.limit([]);
  }

  /** Whether enough waits in this attempt's queue to fill all of its slots again. */
  hasBacklog(id: AttemptId): boolean {
    const queue = this.held.get(id)?.queue;
    return queue !== undefined && queue.size >= queue.concurrency;
  }

  onRelease(listener: () => void): void {
    this.released = listener;
  }

  forget(id: AttemptId): void {
    if (this.held.get(id)?.recorded === true) this.parts.spool.forget(id);
    if (this.held.get(id)?.isWatch === true) this.parts.watches.forget(id);
    this.held.delete(id);
  }

  /** Queued attempts are not claimed yet, so the manager gives them to the next agent. */
  async stop(killJobs: boolean): Promise<void> {
    const queues = [...this.lanes.all(), this.searches, this.unlimited];
    for (const queue of queues) queue.clear();
    this.leaveWatches.abort();
    if (killJobs) {
      for (const held of this.held.values()) if (held.phase === 'running' && !held.isWatch) held.kill.abort();
    } else {
      this.leave.abort();
      await this.parts.supervisors.close();
    }
    await Promise.all(queues.map((queue) => queue.onIdle()));
  }

  private hold(id: AttemptId, recorded: boolean): Held {
    const held: Held = { id, phase: 'queued', recorded, kill: new AbortController() };
    this.held.set(id, held);
    return held;
  }

  private accept(held: Held, agent: string, task: unknown, started: boolean): void {
    try {
      const claimed = this.parts.spool.isClaimed(held.id);
      held.recorded = !claimed;
      if (claimed || started) this.end(held, { outcome: lost(claimed ? 'already-claimed' : 'no-record') });
      else if (held.kill.signal.aborted) this.end(held, { outcome: KILLED });
      else this.dispatch(held, agent, parseTask(task));
    } catch (error) {
      this.end(held, { outcome: failed(error) });
    }
  }

  private dispatch(held: Held, agent: string, task: AgentTask): void {
    const { settings } = this.parts;
    // A watch keeps its own record. The other tasks only read, so doing one again after a crash is harmless.
    held.recorded = task.kind === 'process';
    switch (task.kind) {
      case 'process': {
        const { slurm } = task;
        if (slurm)
          this.enqueue(this.unlimited, held, (attempt) => runSlurmJob(this.parts, attempt, task, slurm));
        else this.enqueue(this.lanes.of(agent), held, (attempt) => runJob(this.parts, attempt, task));
        break;
      }
      case 'watch':
        this.watch(held, (attempt) => this.parts.watches.begin(attempt, task));
        break;
      case 'file-test':
        this.enqueue(this.unlimited, held, (attempt) => look(attempt, () => testFile(task, settings)));
        break;
      case 'extraction': {
        const source = keptOutput(settings.outputDir, task.source).stdout;
        this.enqueue(this.searches, held, (attempt) =>
          look(attempt, (isCancelled) => extract(source, task.extractions, isCancelled)),
        );
      }
    }
  }

  private watch(held: Held, work: Work): void {
    held.isWatch = true;
    this.enqueue(this.unlimited, held, (attempt) => work({ ...attempt, leave: this.leaveWatches.signal }));
  }

  private enqueue(queue: PQueue, held: Held, work: Work): void {
    held.queue = queue;
    void queue.add(() => this.carryOut(held, work));
  }

  private async carryOut(held: Held, work: Work): Promise<void> {
    const { id, kill } = held;
    const loseTrack = (error: unknown): End => {
      this.parts.logger.error({ attemptId: id, cause: errorText(error) }, 'Lost track of a job');
      return { outcome: { kind: 'lost', reason: causeOf(error) } };
    };
    if (held.phase !== 'queued') return;
    held.phase = 'running';
    const end = await work({ id, kill: kill.signal, leave: this.leave.signal }).catch(loseTrack);
    // Before the report, so that no successor finds the files. A job that is left to the next agent still needs them.
    const { leftovers, spool } = this.parts;
    if (leftovers.has(id) && (end !== undefined || !spool.isClaimed(id))) await leftovers.clear(id);
    if (end === undefined) {
      this.held.delete(id);
      this.released?.();
    } else {
      this.end(held, end);
      await end.tidyUp?.();
    }
  }

  private kill(id: AttemptId): boolean {
    const held = this.held.get(id);
    if (held === undefined || held.kill.signal.aborted) return false;
    held.kill.abort();
    if (held.phase === 'queued') this.end(held, { outcome: KILLED });
    return true;
  }

  private end(held: Held, { outcome, startedAt, launched, endedAt = now() }: End): void {
    held.phase = 'ended';
    const report: EndedReport = { kind: 'ended', attemptId: held.id, startedAt, launched, endedAt, outcome };
    if (held.recorded) {
      // The leading line end closes any note that a crash has torn.
      this.parts.spool.note(held.id, `\n${noteLine('report', report)}`);
      if (outcome.kind !== 'exited') this.parts.spool.bury(held.id);
    }
    this.parts.report(report);
  }
}

/** Does a task that starts no process. */
async function look(
  { kill, leave }: Attempt,
  task: (isCancelled: () => boolean) => Promise<Outcome>,
): Promise<End | undefined> {
  const startedAt = now();
  const outcome = await task(() => kill.aborted || leave.aborted).catch(failed);
  return leave.aborted ? undefined : { startedAt, outcome: kill.aborted ? KILLED : outcome };
}
