import { type Clock, errorText, hasEnded, type Instant, type Logger, verbatim } from '@yakan/core-model';
import {
  type ExecId,
  type Input,
  nextTimer,
  RunNotLoaded,
  type ServiceMessage,
  type ServiceState,
  unloadRun,
} from '@yakan/scheduler';
import { type Database, loadMessages, type Ownership } from '@yakan/store';
import { Batch } from './batch.ts';
import { loadRuns } from './load-state.ts';

/** The work between two commits. A failure of the database is thrown, and ends the turn. */
export class Turn {
  readonly batch: Batch;
  private readonly fetched: ExecId[] = [];

  constructor(
    private readonly ownership: Ownership,
    private readonly state: ServiceState,
    private readonly deps: { readonly clock: Clock; readonly logger: Logger },
  ) {
    this.batch = new Batch(state);
  }

  /** The service's own connection, which no other query can keep waiting. */
  get db(): Database {
    return this.ownership.db;
  }

  /** Does the work, loading the ended runs that it turns out to need. Its own failure is returned. */
  async attempt<T>(work: (now: Instant) => T): Promise<{ value: T } | { error: unknown }> {
    for (;;) {
      try {
        return { value: work(this.deps.clock.now()) };
      } catch (error) {
        if (!(error instanceof RunNotLoaded)) return { error };
        await loadRuns(this.ownership, this.state, error.execIds);
        for (const execId of error.execIds) this.fetched.push(execId);
      }
    }
  }

  async receiveMail(): Promise<void> {
    for (const { id, body } of await loadMessages(this.ownership)) {
      await this.stepUnasked({ kind: 'message', message: body as ServiceMessage });
      this.batch.received.push(id);
    }
  }

  async fireTimers(atMost: number): Promise<void> {
    for (let count = 0; count < atMost; count++) {
      const timer = nextTimer(this.state);
      if (!timer || timer.dueAt > this.deps.clock.now()) return;
      this.batch.timerLagsMs.push(this.deps.clock.now() - timer.dueAt);
      await this.stepUnasked({ kind: 'timer', timer }, timer.execId);
    }
  }

  unloadEndedRuns(): void {
    for (const execId of [...this.fetched, ...this.batch.runs]) {
      const run = this.state.runs.get(execId);
      if (run && hasEnded(run.root.status)) unloadRun(this.state, execId);
    }
  }

  /** There is no caller to refuse, so a step that fails closes its own run and lets the others go on. */
  async stepUnasked(input: Input, execId?: ExecId): Promise<void> {
    let result = await this.attempt((now) => this.batch.step(input, now));
    if ('error' in result && execId && this.state.runs.get(execId)?.root.status !== 'shutdown') {
      this.deps.logger.error(
        { service: this.state.name, input, err: result.error },
        'a step failed; shutting its run down',
      );
      const reason = verbatim(`internal error: ${errorText(result.error)}`);
      result = await this.attempt((now) => this.batch.step({ kind: 'shut-down-run', execId, reason }, now));
    }
    if ('error' in result) throw result.error;
  }
}
