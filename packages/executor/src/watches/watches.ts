import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import {
  type AttemptId,
  causeOf,
  errorText,
  type Instant,
  type Jp1User,
  type Logger,
  type Message,
  MINUTE_MS,
  SECOND_MS,
} from '@yakan/core-model';
import type { Outcome } from '@yakan/protocol/agent/protocol.ts';
import {
  EVENT_CODES,
  type EventFacts,
  type FiredReport,
  type WatchTask,
} from '@yakan/protocol/agent/watches.ts';
import { pause } from '@yakan/system/retry/retry.ts';
import type { Attempt, End, WatchKeeper } from '../attempts/attempt.ts';
import { KILLED, lost } from '../attempts/outcomes.ts';
import { failed } from '../failure.ts';
import type { Account } from '../launch/account.ts';
import type { LaunchSettings } from '../launch/plan-launch.ts';
import { chooseAccount } from '../launch/user/choose-user.ts';
import type { Reporter } from '../link/reporter.ts';
import { now } from '../time.ts';
import { FileSurvey } from './files/file-survey.ts';
import { openWatcher } from './open-watcher.ts';
import { StateFolder } from './state-folder.ts';
import { Ticker } from './ticker.ts';
import { type Progress, WatchLoop } from './watch-loop.ts';
import type { WatchTroubles } from './watch-troubles.ts';
import { type WatchContext, type Watcher, WatchFault } from './watcher.ts';

/** Then a job in a flow ends, so that its recovery can run. A start condition has none, and waits on. */
const RETRY_FOR_MS = 10 * MINUTE_MS;
/** How often a watch that is held back asks whether there is room. */
const FULL_PAUSE_MS = SECOND_MS;
const ENDED_WHILE_FULL: Message = {
  en: 'the monitoring ended while records were waiting for room among its runs, and they start none',
  ja: '世代の空きを待っているレコードを残して監視が終了したため、それらは実行されません',
};

interface SavedWatch {
  readonly task: WatchTask;
  readonly startedAt: Instant;
  readonly progress?: Progress<EventFacts>;
  readonly end?: End;
}

/** The event jobs of this agent. Each outlives the process, as a file in the spool. */
export class Watches implements WatchKeeper {
  private readonly saved: StateFolder<SavedWatch>;
  private readonly ticker = new Ticker();
  private readonly survey = new FileSurvey();
  /** For each watch that is held back, the number of the last event that the manager has. */
  private readonly heldBack = new Map<AttemptId, number>();
  private readonly accounts = new Map<string, Promise<Account>>();

  constructor(
    spoolDir: string,
    private readonly settings: LaunchSettings,
    private readonly reporter: Reporter,
    private readonly troubles: WatchTroubles,
    private readonly logger: Logger,
  ) {
    this.saved = new StateFolder(join(spoolDir, 'watches'), logger);
  }

  left(): AttemptId[] {
    return this.saved.names();
  }

  begin(attempt: Attempt, task: WatchTask): Promise<End | undefined> {
    return this.keep(attempt, { task, startedAt: now() });
  }

  async resume(attempt: Attempt): Promise<End | undefined> {
    let watch: SavedWatch;
    try {
      watch = this.saved.read(attempt.id);
    } catch {
      return { outcome: lost('no-record') };
    }
    return watch.end ?? this.keep(attempt, watch);
  }

  forget(id: AttemptId): void {
    this.saved.remove(id);
  }

  private async keep(attempt: Attempt, watch: SavedWatch): Promise<End | undefined> {
    const { id, kill, leave } = attempt;
    const { task, startedAt } = watch;
    const over = new AbortController();
    const stop = (): void => over.abort();
    for (const signal of [kill, leave]) signal.addEventListener('abort', stop);
    let outcome: Outcome | undefined;
    try {
      outcome = await this.follow(attempt, watch, over);
    } catch (error) {
      if (!over.signal.aborted) outcome = outcomeOfFault(error);
    } finally {
      leave.removeEventListener('abort', stop);
    }
    if (kill.aborted) outcome = KILLED;
    if (outcome === undefined) return undefined;

    const end = { outcome, endedAt: now(), ...(outcome.kind !== 'failed' && { startedAt }) };
    // Else a crash just after the acknowledgement would leave a watch that nobody ever stops.
    await this.saved.write(id, { task, startedAt, end }).catch((error: unknown) => {
      this.logger.error({ attemptId: id, cause: errorText(error) }, 'Cannot update the spool');
    });
    return end;
  }

  private async follow(
    { id, leave }: Attempt,
    watch: SavedWatch,
    over: AbortController,
  ): Promise<Outcome | undefined> {
    const { task, startedAt } = watch;
    const context = await this.contextOf(id, task, over.signal);
    const watcher: Watcher = openWatcher(context);
    const reports = this.troubles.of({ kind: 'job', id }, leave);
    const loop: WatchLoop<EventFacts> = new WatchLoop<EventFacts>(
      {
        watcher,
        ticker: this.ticker,
        logger: context.logger,
        reports,
        retryForMs: task.repeats ? Infinity : RETRY_FOR_MS,
        save: (progress) => this.saved.write(id, { task, startedAt, progress }),
        // A watch that does not repeat tells of its event by ending.
        send: (events, first) =>
          task.repeats ? this.fire(id, task, events, first, over.signal) : new Promise(() => over.abort()),
      },
      watch.progress,
    );
    try {
      const looksAtOnce = watch.progress !== undefined || (await loop.look());
      this.reporter.send({ kind: 'started', attemptId: id, startedAt });
      await loop.run(over.signal, looksAtOnce);
    } finally {
      reports.blind(undefined);
      await watcher.close?.().catch(() => undefined);
    }
    // The manager knows whose losses they are only until it hears of the end.
    const heldBack = this.heldBack.get(id) ?? Infinity;
    this.heldBack.delete(id);
    if (!leave.aborted && loop.progress.sent + loop.progress.pending.length > heldBack)
      await reports.lost([{ id: randomUUID(), reason: ENDED_WHILE_FULL }]);
    if (!(await loop.tellLosses())) return undefined;
    const [facts] = task.repeats ? [] : loop.progress.pending;
    return facts && { kind: 'exited', code: EVENT_CODES.fired, facts };
  }

  /** Files and mails are as many as were delivered. Only a log can give events without end, so it is held back. */
  private async fire(
    attemptId: AttemptId,
    { watch }: WatchTask,
    events: readonly EventFacts[],
    first: number,
    signal: AbortSignal,
  ): Promise<void> {
    const reports = events.map((facts, index): FiredReport => ({
      kind: 'fired',
      attemptId,
      sequence: first + index,
      facts,
    }));
    let isFull = (await this.reporter.sendInOrder(reports)) && watch.kind === 'log-monitoring-job';
    while (isFull && !signal.aborted) {
      this.heldBack.set(attemptId, first + events.length - 1);
      await pause(FULL_PAUSE_MS, signal);
      // A repeat changes nothing, and is answered like the first.
      isFull = await this.reporter.sendInOrder(reports.slice(-1));
    }
    if (!signal.aborted) this.heldBack.delete(attemptId);
  }

  private async contextOf(attemptId: AttemptId, task: WatchTask, signal: AbortSignal): Promise<WatchContext> {
    const { settings, survey } = this;
    const account = await this.accountOf(task.user);
    const files = settings.fileHelpers.filesOf(account.identity);
    const logger = loggerWith(this.logger, { attemptId });
    return { task, settings, account, files, survey, folder: this.saved.extrasOf(attemptId), logger, signal };
  }

  /** A look-up starts two processes, so watches that begin together share one. */
  private accountOf(user: Jp1User): Promise<Account> {
    const key = JSON.stringify(user);
    const account =
      this.accounts.get(key) ?? chooseAccount(this.settings, user).finally(() => this.accounts.delete(key));
    this.accounts.set(key, account);
    return account;
  }
}

export function loggerWith(logger: Logger, known: object): Logger {
  return {
    info: (facts, message) => logger.info({ ...known, ...facts }, message),
    warn: (facts, message) => logger.warn({ ...known, ...facts }, message),
    error: (facts, message) => logger.error({ ...known, ...facts }, message),
  };
}

function outcomeOfFault(error: unknown): Outcome {
  if (!(error instanceof WatchFault)) return failed(error);
  return { kind: 'exited', code: error.returnCode, reason: causeOf(error) };
}
