import { type Instant, isJob } from '@yakan/core-model';
import { conditionJobAt } from '../engine/events/start-condition.ts';
import type { Input } from '../engine/input.ts';
import { nextTimer, step } from '../engine/step.ts';
import { applyChanges } from '../state/changes.ts';
import type { LastLook } from '../state/draft.ts';
import type { LogEntry, ServiceMessage } from '../state/effects.ts';
import { type Dispatch, refKey, type ServiceState, type Timer } from '../state/service-state.ts';
import { ServiceView } from '../state/service-view.ts';
import { type JobScript, perform } from './job-script.ts';
import { type Launch, StandInAgent } from './stand-in-agent.ts';

/** Told what happens in the service that is being rehearsed. */
export interface Audience {
  readonly launched: (launch: Launch) => void;
  readonly logged: (entry: LogEntry) => void;
  readonly beforeDelete: LastLook;
}

export interface Cast {
  /** The service that is being rehearsed. It also takes the messages for any service that is not here. */
  readonly main: ServiceState;
  readonly script: JobScript;
  /** The manager's other services, which share the agent and answer connectors. */
  readonly others: readonly { readonly state: ServiceState; readonly script: JobScript }[];
  readonly maxJobs: number;
}

/** What the manager's loop is to production: it feeds the engine timers, reports and messages. */
export class Stage {
  readonly states: readonly ServiceState[];
  private readonly agent: StandInAgent;
  private readonly mail: { to: ServiceState; message: ServiceMessage; cause?: Launch }[] = [];
  /** The failed launches of the jobs that wait to be retried. */
  private readonly retrying = new Map<string, Launch>();

  constructor(
    private readonly cast: Cast,
    private now: Instant,
    private readonly audience: Audience,
  ) {
    this.states = [cast.main, ...cast.others.map(({ state }) => state)];
    this.agent = new StandInAgent(cast.maxJobs);
    const open = this.states.flatMap((state) =>
      [...state.dispatches.values()].map((each) => ({ state, each })),
    );
    // Those that run hold their slots before any that is queued asks for one.
    open.sort((a, b) => Number(b.each.started) - Number(a.each.started) || a.each.serial - b.each.serial);
    for (const { state, each } of open) this.assign(state, each);
  }

  view(): ServiceView {
    return new ServiceView(this.cast.main, this.now);
  }

  apply(state: ServiceState, input: Input, cause?: Launch): void {
    const isMain = state === this.cast.main;
    const { changes, effects } = step(
      state,
      input,
      this.now,
      isMain ? this.audience.beforeDelete : undefined,
    );
    applyChanges(state, changes);
    for (const dispatch of changes.dispatches.values()) if (dispatch) this.assign(state, dispatch, cause);
    for (const effect of effects) {
      if (effect.kind === 'send') this.mail.push({ to: this.stateOf(effect.service), ...effect, cause });
      if (effect.kind !== 'log') continue;
      if (isMain) this.audience.logged(effect.entry);
      if (cause && effect.entry.occasion === 'job-retried')
        this.retrying.set(state.name + refKey(cause), cause);
    }
  }

  /** Lets all happen that is due before `at`, and sets the clock to it. */
  playUntil(at: Instant): void {
    this.play((next) => next < at);
    this.now = at;
  }

  /** Sets the clock as after downtime: what fell due meanwhile happens then. */
  jumpTo(at: Instant): void {
    this.now = at;
  }

  /** Goes from event to event for as long as `goesOn`, which is asked before the clock moves. */
  play(goesOn: (next: Instant) => boolean): void {
    for (;;) {
      for (let letter = this.mail.shift(); letter; letter = this.mail.shift())
        this.apply(letter.to, { kind: 'message', message: letter.message }, letter.cause);

      const first = this.firstTimer();
      const reportAt = this.agent.nextAt();
      // A job that ends on the dot of a deadline, a time-out or the next start has made it.
      const isReport = reportAt !== undefined && (!first || reportAt <= first.timer.dueAt);
      const at = isReport ? reportAt : first?.timer.dueAt;
      if (at === undefined || (at > this.now && !goesOn(at))) return;
      if (at > this.now) this.now = at;

      const event = isReport ? this.agent.takeNext() : undefined;
      if (event)
        this.apply(
          this.stateOf(event.launch.service),
          { kind: 'report', report: event.report },
          event.launch,
        );
      else if (first) this.apply(first.state, { kind: 'timer', timer: first.timer });
    }
  }

  private firstTimer(): { state: ServiceState; timer: Timer } | undefined {
    let first: { state: ServiceState; timer: Timer } | undefined;
    for (const state of this.states) {
      const timer = nextTimer(state);
      if (timer && (!first || timer.dueAt < first.timer.dueAt)) first = { state, timer };
    }
    return first;
  }

  private stateOf(service: string): ServiceState {
    return this.states.find(({ name }) => name === service) ?? this.cast.main;
  }

  private assign(state: ServiceState, dispatch: Dispatch, cause?: Launch): void {
    if (dispatch.task.kind === 'remote-jobnet') {
      this.apply(state, { kind: 'rehearse-here', attemptId: dispatch.attemptId }, cause);
      return;
    }
    if (!this.agent.holds(dispatch.attemptId)) this.launch(state, dispatch, cause);
    if (dispatch.kill) this.agent.kill(dispatch.attemptId, this.now);
  }

  private launch(state: ServiceState, dispatch: Dispatch, cause: Launch | undefined): void {
    const { execId, path, attemptId, task } = dispatch;
    const view = new ServiceView(state, this.now);
    // An attempt that was overruled can outlive its run, and then nothing depends on it.
    const job =
      view.runs.get(execId) && (view.graph(execId).get(path)?.unit ?? conditionJobAt(view, dispatch));
    if (!job || !isJob(job)) {
      state.dispatches.delete(attemptId);
      return;
    }
    const key = this.retrying.size > 0 ? state.name + refKey(dispatch) : '';
    const launch: Launch = {
      service: state.name,
      execId,
      path,
      queuedAt: this.now,
      startedAt: view.unit(dispatch).attempts?.find(({ id }) => id === attemptId)?.startedAt,
      endedAt: undefined,
      after: cause ?? this.retrying.get(key),
    };
    this.retrying.delete(key);
    const { script } = this.cast.others.find((other) => other.state === state) ?? this.cast;
    this.agent.accept(dispatch, launch, perform(script, path, job, task), this.now);
    if (state === this.cast.main && !view.run(execId).monitor) this.audience.launched(launch);
  }
}
