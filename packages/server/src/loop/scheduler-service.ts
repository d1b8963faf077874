import { type Clock, instant, type Instant, type Logger, YakanError } from '@yakan/core-model';
import {
  type Input,
  nextTimer,
  RunNotLoaded,
  type ServiceRules,
  type ServiceState,
  ServiceView,
  type StepResult,
} from '@yakan/scheduler';
import {
  type AuditRecord,
  commit,
  CommitInDoubt,
  type Database,
  type Ownership,
  takeOwnership,
} from '@yakan/store';
import { backOffMs } from '@yakan/system/retry/retry.ts';
import type { Batch } from './batch.ts';
import { loadState } from './load-state.ts';
import type { Receipt } from './receipt.ts';
import { Turn } from './turn.ts';

export interface ServiceOptions {
  readonly name: string;
  readonly db: Database;
  readonly rules: ServiceRules;
  readonly clock: Clock;
  readonly logger: Logger;
}

export type Audit = Omit<AuditRecord, 'at'>;

/** Told of each commit, or with no batch that the state was loaded anew. It must not keep the state. */
export type CommitListener = (state: ServiceState, batch: Batch | undefined) => void;

/** Takes steps of its own at the end of each turn, so that they share the commit of what called for them. */
export interface TurnHook {
  /** The state was loaded anew: whatever the hook saw after the last commit did not happen. */
  loaded(state: ServiceState): void;
  beforeCommit(turn: Turn): Promise<void>;
}

interface Task {
  /** Returns what settles the caller's promise, which is called after the commit. */
  run(batch: Batch, now: Instant): () => void;
  reject(error: unknown): void;
  retried?: boolean;
}

interface FirstStep {
  readonly input: Input;
  readonly audit: Audit;
}

interface Session {
  readonly ownership: Ownership;
  readonly state: ServiceState;
}

/** Bounds the time to a commit, so that a flood of timers or reports still gets steady answers. */
const STEPS_A_TURN = 1000;
const RECONNECT = { firstMs: 100, longestMs: 5000 };

/**
 * The engine loop of one scheduler service. Each turn takes the due timers and the waiting requests,
 * steps the state in memory, commits it all at once, and only then answers. Requests that arrive
 * meanwhile share the next commit. If anything fails, memory is thrown away and loaded again.
 */
export class SchedulerService {
  readonly name: string;
  private readonly listeners = new Set<CommitListener>();
  private readonly hooks: TurnHook[] = [];
  private tasks: Task[] = [];
  private session?: Session;
  private turning?: Promise<void>;
  private hasMail = true;
  private isOpen = false;
  private turnWanted = false;
  private reconnects = 0;
  private cancelWake = (): void => undefined;

  constructor(private readonly options: ServiceOptions) {
    this.name = options.name;
  }

  /** False from a failed commit until it has been loaded again. */
  get isOwned(): boolean {
    return this.session !== undefined;
  }

  /** Takes the service over and starts the loop. `first` goes before any timer, as a warm or cold start must. */
  async open(first?: FirstStep): Promise<void> {
    this.session = await this.takeOver(first);
    this.isOpen = true;
    this.wake();
  }

  /** Evaluates a query in its turn. The answer waits for the commit of all that it saw. */
  read<T>(query: (view: ServiceView) => T): Promise<T> {
    return this.enqueue((batch, now) => query(new ServiceView(batch.state, now)));
  }

  /**
   * Takes one step. `decide` sees the very state that the step will, so nothing can come between a
   * check and its change. It may be called more than once, and must have no effects. With a `receipt`, the
   * result comes before the commit, which the receipt then follows.
   */
  apply(
    decide: (view: ServiceView) => Input,
    audit?: (input: Input, result: StepResult) => Audit,
    receipt?: Receipt,
  ): Promise<StepResult> {
    const work = (batch: Batch, now: Instant): StepResult => {
      const input = decide(new ServiceView(batch.state, now));
      return audit ? batch.request(input, now, (result) => audit(input, result)) : batch.step(input, now);
    };
    return receipt ? this.enqueueEarly(work, receipt) : this.enqueue(work);
  }

  /** Returns the function that stops listening. */
  onCommit(listener: CommitListener): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** To be called before `open`. */
  addHook(hook: TurnHook): void {
    this.hooks.push(hook);
  }

  /** Asks for a turn, because a hook has something to do. */
  nudge(): void {
    this.turnWanted = true;
    this.wake();
  }

  /** Another service has committed a message for this one. */
  collectMail(): void {
    this.hasMail = true;
    this.wake();
  }

  async close(): Promise<void> {
    this.isOpen = false;
    this.cancelWake();
    await this.turning;
    for (const task of this.tasks.splice(0)) task.reject(shuttingDown());
    await this.session?.ownership.release();
  }

  private enqueue<T>(work: (batch: Batch, now: Instant) => T, { retried = false } = {}): Promise<T> {
    if (!this.isOpen) return Promise.reject(shuttingDown());
    return new Promise((resolve, reject) => {
      const run: Task['run'] = (batch, now) => {
        const result = work(batch, now);
        return () => resolve(result);
      };
      this.tasks.push({ run, reject, retried });
      this.wake();
    });
  }

  /** It is never tried again here, since its result has been used. The whole request is, by its key. */
  private enqueueEarly<T>(work: (batch: Batch, now: Instant) => T, receipt: Receipt): Promise<T> {
    return new Promise((resolve, reject) => {
      const early = (batch: Batch, now: Instant): void => {
        if (receipt.failure) throw receipt.failure.error;
        try {
          resolve(work(batch, now));
          batch.receipts.add(receipt);
        } catch (error) {
          if (error instanceof RunNotLoaded) throw error;
          reject(error instanceof Error ? error : new Error(String(error)));
        }
      };
      const committed = this.enqueue(early, { retried: true });
      committed.catch(reject);
      receipt.follow(committed);
    });
  }

  private wake(): void {
    if (this.isOpen) this.turning ??= this.turnWhileBusy();
  }

  private async turnWhileBusy(): Promise<void> {
    const { clock } = this.options;
    let wakeAt: Instant | undefined;
    do {
      // Lets requests that arrive together share a turn.
      await new Promise(setImmediate);
      this.cancelWake();
      wakeAt = await this.turnOrRecover();
    } while (
      this.isOpen &&
      (this.tasks.length > 0 ||
        (this.session && (this.hasMail || this.turnWanted || (wakeAt ?? Infinity) <= clock.now())))
    );
    this.turning = undefined;
    if (wakeAt !== undefined && this.isOpen) this.cancelWake = clock.wakeAt(wakeAt, () => this.wake());
  }

  /** Returns when the next turn is due, if nothing else happens. */
  private async turnOrRecover(): Promise<Instant | undefined> {
    const tasks = this.tasks.splice(0, STEPS_A_TURN);
    const wasOpen = this.session !== undefined;
    try {
      this.session ??= await this.takeOver();
      await this.turn(this.session, tasks);
      this.reconnects = 0;
      return nextTimer(this.session.state)?.dueAt;
    } catch (error) {
      await this.session?.ownership.release();
      this.session = undefined;
      // What certainly was not committed gets one more try: the database may only have been restarted.
      const again =
        wasOpen && !(error instanceof CommitInDoubt) ? tasks.filter(({ retried }) => !retried) : [];
      for (const task of tasks)
        if (!again.includes(task)) task.reject(error instanceof CommitInDoubt ? inDoubt() : error);
      this.tasks.unshift(...again.map((task) => ({ ...task, retried: true })));

      const { logger, clock } = this.options;
      if (backOffMs(RECONNECT, this.reconnects) < RECONNECT.longestMs)
        logger.error({ service: this.name, err: error }, 'lost the service; reloading it');
      return instant(clock.now() + backOffMs(RECONNECT, ++this.reconnects));
    }
  }

  private async takeOver(first?: FirstStep): Promise<Session> {
    const { db, rules } = this.options;
    const ownership = await takeOwnership(db, this.name);
    try {
      const state = await loadState(ownership, rules);
      const turn = new Turn(ownership, state, this.options);
      for (const hook of this.hooks) hook.loaded(state);
      await turn.stepUnasked(first?.input ?? { kind: 'take-over' });
      if (first) turn.batch.audit.push({ ...first.audit, at: this.options.clock.now() });
      await this.runHooks(turn);
      await commit(ownership, turn.batch.toCommit());
      turn.unloadEndedRuns();
      this.hasMail = true;
      for (const listener of this.listeners) listener(state, undefined);
      return { ownership, state };
    } catch (error) {
      await ownership.release();
      throw error;
    }
  }

  private async turn({ ownership, state }: Session, tasks: readonly Task[]): Promise<void> {
    const turn = new Turn(ownership, state, this.options);
    if (this.hasMail) {
      this.hasMail = false;
      await turn.receiveMail();
    }
    await turn.fireTimers(STEPS_A_TURN);
    const answers: (() => void)[] = [];
    for (const task of tasks) {
      const result = await turn.attempt((now) => task.run(turn.batch, now));
      answers.push('value' in result ? result.value : () => task.reject(result.error));
    }
    await this.runHooks(turn);
    // Lets the operations make their answers, which are stored with their keys.
    if (turn.batch.receipts.size > 0) await new Promise(setImmediate);

    if (!turn.batch.isEmpty) {
      await commit(ownership, turn.batch.toCommit());
      for (const listener of this.listeners) listener(state, turn.batch);
    }
    for (const answer of answers) answer();
    turn.unloadEndedRuns();
  }

  private async runHooks(turn: Turn): Promise<void> {
    this.turnWanted = false;
    for (const hook of this.hooks) await hook.beforeCommit(turn);
  }
}

export function shuttingDown(): YakanError {
  return new YakanError('not-running', {
    en: 'The manager is shutting down.',
    ja: 'マネージャーは停止処理中です。',
  });
}

function inDoubt(): YakanError {
  return new YakanError(
    'database-unavailable',
    {
      en: 'The database went away while committing, so the request may or may not have been carried out.',
      ja: 'コミット中にデータベースとの接続が切れたため、要求が実行されたかどうか不明です。',
    },
    {
      en: 'Look with ajsshow or yakan audit before repeating it.',
      ja: '再実行する前に ajsshow か yakan audit で確認してください。',
    },
  );
}
