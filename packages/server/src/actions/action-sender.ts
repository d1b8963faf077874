import { type ErrorCode, instant, type Instant, MINUTE_MS, SECOND_MS, YakanError } from '@yakan/core-model';
import { insertEvents } from '@yakan/store';
import { backOffMs } from '@yakan/system/retry/retry.ts';
import { endedCommands, submitCommand } from './command-jobs.ts';
import { deliver } from './deliver.ts';
import { awaitsDigest, foldAlerts } from './digests.ts';
import { giveNotice, stateEvents } from './notices.ts';
import {
  type ActionDependencies,
  type Progress,
  readConfiguration,
  type Result,
  resultsIn,
} from './records.ts';

/** The waits double, so 30 tries take three and a half hours. */
const RETRY = { firstMs: 2 * SECOND_MS, longestMs: 10 * MINUTE_MS, tries: 30 };
const AFTER_OUTAGE_MS = 2 * SECOND_MS;
const MOST_AT_ONCE = 32;
/** The rest of a flood waits in the database, so that the batch's own jobs do not queue behind all of it. */
const COMMANDS_A_RULE = 50;

const PASSING: ReadonlySet<ErrorCode> = new Set([
  'not-running',
  'database-unavailable',
  'wrong-state',
  'key-not-found',
]);
const FAILURES: ReadonlySet<Result['status']> = new Set(['fail', 'error', 'unknown']);

/**
 * Carries out the actions that wait in the database. Each rule has one try under way at a time, so its
 * actions start in order and a server that hangs holds up no other rule.
 */
export class ActionSender {
  private readonly tries = new Map<string, Promise<void>>();
  private readonly stopping = new AbortController();
  private working?: Promise<void>;
  private isWanted = false;
  private hasWarned = false;
  /** The queues' commits, which may be many, matter only while a command is under way. */
  private followsCommands = false;
  private cancelWake = (): void => undefined;

  constructor(private readonly deps: ActionDependencies) {}

  start(): void {
    for (const service of this.deps.services) {
      service.onCommit((_state, batch) => {
        if (this.followsCommands && (!batch || batch.queuedJobs.size > 0)) this.wake();
      });
    }
    this.wake();
  }

  wake(): void {
    this.isWanted = true;
    if (!this.stopping.signal.aborted) this.working ??= this.workWhileWanted();
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await this.working;
    this.cancelWake();
    await Promise.all(this.tries.values());
  }

  private async workWhileWanted(): Promise<void> {
    const { clock, logger } = this.deps;
    do {
      this.isWanted = false;
      const next = await this.round().catch((err: unknown) => {
        if (!this.hasWarned) logger.warn({ err }, 'cannot look after actions; trying again');
        this.hasWarned = true;
        return instant(clock.now() + AFTER_OUTAGE_MS);
      });
      this.cancelWake();
      if (next !== undefined) this.cancelWake = clock.wakeAt(next, () => this.wake());
    } while (this.hasWork());
    this.working = undefined;
  }

  private hasWork(): boolean {
    return this.isWanted && !this.stopping.signal.aborted;
  }

  /** Returns when the next is due, if nothing else happens. */
  private async round(): Promise<Instant | undefined> {
    const { deps } = this;
    const results = resultsIn(deps.db, deps);
    const now = deps.clock.now();
    // A try that ends from here on is not among the running yet, and wakes the next round.
    const busy = [...this.tries.keys()];
    const running = await results.withStatus('running');
    this.followsCommands = running.length > 0;
    const ended = new Map(await endedCommands(deps, running));
    for (const [result, progress] of ended) await this.record(result, progress);
    this.hasWarned = false;
    await this.reportDelays(now);
    const due = await results.due(now, [...busy, ...fullRules(running.filter((each) => !ended.has(each)))]);
    for (const result of due.slice(0, MOST_AT_ONCE - this.tries.size)) {
      const finished = this.attempt(result).finally(() => {
        this.tries.delete(result.ruleKey);
        this.wake();
      });
      this.tries.set(result.ruleKey, finished);
    }
    return results.nextAfter(now);
  }

  private async attempt(waiting: Result): Promise<void> {
    const { deps } = this;
    const { signal } = this.stopping;
    const { body } = waiting;
    const result = {
      ...waiting,
      body: { ...body, tries: body.tries + 1, startedAt: body.startedAt ?? deps.clock.now() },
    };
    try {
      if (awaitsDigest(waiting)) {
        await foldAlerts(deps, waiting);
        return;
      }
      await resultsIn(deps.db, deps).update(result);
      const progress = await carryOut(deps, result, signal);
      // A try that the stop cut short is made again at the next start.
      if (progress.status !== 'wait' || !signal.aborted) await this.record(result, progress);
    } catch (err) {
      deps.logger.warn({ err, action: result.id }, 'cannot carry out an action; trying again');
      await deps.events.feed.pause(signal);
    }
  }

  private async record(before: Result, progress: Progress): Promise<void> {
    const { deps } = this;
    const result = advanced(before, progress, deps.clock.now());
    const { id, name, status, body } = result;
    if (FAILURES.has(status))
      deps.logger.warn({ action: id, name, status, reason: body.reason?.en }, 'an action failed');
    const isWatched = FAILURES.has(status) && body.watchState;
    const told = stateEvents(deps, before, result).map((event) => ({
      ...event,
      arrivedAt: event.issuedAt,
    }));
    if (!isWatched && told.length === 0) return resultsIn(deps.db, deps).update(result);
    await deps.db.transaction().execute(async (tx) => {
      await resultsIn(tx, deps).update(result);
      await insertEvents(tx, told);
      if (isWatched) await giveNotice(deps, tx, await readConfiguration(tx), 'state', result);
    });
    deps.events.feed.announce();
  }

  private async reportDelays(now: Instant): Promise<void> {
    const { deps } = this;
    const count = await deps.db.transaction().execute(async (tx) => {
      const delayed = await resultsIn(tx, deps).markDelayed(now);
      for (const result of delayed) await giveNotice(deps, tx, await readConfiguration(tx), 'delay', result);
      return delayed.length;
    });
    if (count > 0) deps.events.feed.announce();
  }
}

function fullRules(running: readonly Result[]): string[] {
  const counts = new Map<string, number>();
  for (const { ruleKey } of running) counts.set(ruleKey, (counts.get(ruleKey) ?? 0) + 1);
  return [...counts].flatMap(([ruleKey, count]) => (count >= COMMANDS_A_RULE ? [ruleKey] : []));
}

async function carryOut(deps: ActionDependencies, result: Result, signal: AbortSignal): Promise<Progress> {
  const { work, digest, idempotencyId } = result.body;
  if (!work) throw new Error(`action ${result.id} waits without work`);
  const { action, values } = work;
  try {
    return await (action.kind === 'command'
      ? submitCommand(deps, result, { ...work, action })
      : deliver(deps, action, digest ?? values, idempotencyId, signal));
  } catch (error) {
    if (!(error instanceof YakanError)) throw error;
    return { status: PASSING.has(error.code) ? 'wait' : 'fail', reason: error.text };
  }
}

function advanced(result: Result, { status, ...facts }: Progress, now: Instant): Result {
  const body = { ...result.body, code: undefined, reason: undefined, ...facts };
  if (status === 'wait' && body.tries < RETRY.tries) {
    const waitMs = backOffMs(RETRY, body.tries - 1);
    return { ...result, dueAt: instant(now + waitMs), body };
  }
  const endedAt = status === 'running' ? undefined : (facts.endedAt ?? now);
  return {
    ...result,
    status: status === 'wait' ? 'error' : status,
    dueAt: undefined,
    body: { ...body, endedAt, work: undefined },
  };
}
