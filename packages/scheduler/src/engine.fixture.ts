import { formatInstant, instant, type Instant, rootGroup, type Status } from '@yakan/core-model';
import { parseDefinition } from '@yakan/definition-parser';
import type { Outcome } from '@yakan/protocol/agent/protocol.ts';
import { net } from '../../../test/support/definitions.ts';
import type { Input } from './engine/input.ts';
import type { RegistrationRequest } from './engine/registration/registration-request.ts';
import { nextTimer, step, type StepResult } from './engine/step.ts';
import { applyChanges } from './state/changes.ts';
import type { Effect, LogEntry } from './state/effects.ts';
import { createState } from './state/loading.ts';
import { isPending, type PlanChange, type Run, type UnitRef, type UnitRun } from './state/run.ts';
import type { Dispatch, ServiceRules, ServiceState } from './state/service-state.ts';
import { ServiceView } from './state/service-view.ts';

export { job, jobs, net, unit } from '../../../test/support/definitions.ts';

/** `05-10 09:00` is that time of 2027 in Tokyo. 10 May is a Monday. */
export const at = (time: string): Instant => instant(Date.parse(`2027-${time.replace(' ', 'T')}+09:00`));

/** The engine with a test playing the clock and the agent. */
export class TestEngine {
  readonly state: ServiceState;
  readonly effects: Effect[] = [];
  /** The paths of all attempts, in the order of dispatch. */
  readonly launched: string[] = [];
  now = at('05-10 09:00');

  constructor(definitions: string | string[], rules: Partial<ServiceRules> = {}, name = 'AJSROOT1') {
    this.state = createState(name, {
      zone: 'Asia/Tokyo',
      scheduleHours: 48,
      timeoutDays: 1,
      defaultPriority: 1,
      hostName: 'manager',
      services: ['AJSROOT1', 'AJSROOT2'],
      ...rules,
    });
    this.define(definitions);
  }

  get view(): ServiceView {
    return new ServiceView(this.state, this.now);
  }

  get log(): LogEntry[] {
    return this.effects.flatMap((effect) => (effect.kind === 'log' ? [effect.entry] : []));
  }

  /** The paths of the jobs that the agent has. */
  get open(): string[] {
    return [...this.state.dispatches.values()].map(({ path }) => path);
  }

  step(input: Input): StepResult {
    const result = step(this.state, input, this.now);
    for (const [id, dispatch] of result.changes.dispatches) {
      if (dispatch && !this.state.dispatches.has(id)) this.launched.push(dispatch.path);
    }
    applyChanges(this.state, result.changes);
    for (const effect of result.effects) this.effects.push(effect);
    return result;
  }

  define(text: string | string[], { fromNextRun = false } = {}): void {
    const { units, diagnostics } = parseDefinition([text].flat().join(''), { file: 'test.def' });
    const error = diagnostics.find(({ severity }) => severity === 'error');
    if (error) throw new Error(`${error.message.en} (${error.sourceLine})`);
    this.step({ kind: 'define', definitions: rootGroup(units), fromNextRun });
  }

  register(path: string, request: Partial<RegistrationRequest> = {}): string {
    const { effects } = this.step({
      kind: 'register',
      path,
      timing: { kind: 'immediate' },
      user: 'tester',
      ...request,
    });
    return effects.flatMap((effect) => (effect.kind === 'run-created' ? [effect.run.execId] : []))[0];
  }

  plan(path: string, request: Partial<RegistrationRequest> = {}): string {
    return this.register(path, { timing: { kind: 'planned' }, ...request });
  }

  changePlan(path: string, change: PlanChange, execId = this.ref(path).execId): void {
    this.step({ kind: 'change-plan', path, execId, change, user: 'tester' });
  }

  /** Lets time pass with the service up. With `finish`, jobs end normally as soon as they start. */
  passTo(time: string | Instant, { finish = false } = {}): void {
    const until = typeof time === 'string' ? at(time) : time;
    for (;;) {
      if (finish) this.finish();
      const timer = nextTimer(this.state);
      if (!timer || timer.dueAt > until) break;
      this.now = instant(Math.max(this.now, timer.dueAt));
      this.step({ kind: 'timer', timer });
    }
    this.now = until;
  }

  /** The clock jumps, either way. */
  jumpTo(time: string, options?: { finish?: boolean }): void {
    this.now = at(time);
    this.passTo(time, options);
  }

  /** The manager was down until then. */
  restartAt(time: string, options?: { finish?: boolean }): void {
    this.now = at(time);
    this.step({ kind: 'take-over' });
    this.passTo(time, options);
  }

  dispatch(path: string): Dispatch {
    const dispatch = [...this.state.dispatches.values()].find((each) => each.path === path);
    if (!dispatch) throw new Error(`${path} has not been dispatched; the agent has [${this.open}].`);
    return dispatch;
  }

  start(path: string): void {
    this.step({
      kind: 'report',
      report: { kind: 'started', attemptId: this.dispatch(path).attemptId, startedAt: this.now },
    });
  }

  end(job: string | Dispatch, result: number | Outcome = 0): StepResult {
    const { attemptId } = typeof job === 'string' ? this.dispatch(job) : job;
    const outcome: Outcome = typeof result === 'number' ? { kind: 'exited', code: result } : result;
    return this.step({
      kind: 'report',
      report: { kind: 'ended', attemptId, startedAt: this.now, endedAt: this.now, outcome },
    });
  }

  /** Ends jobs until none is left: with the result given for its name, by a kill if one was asked for, or else with 0. */
  finish(results: Record<string, number | Outcome> = {}): void {
    for (const dispatch of this.state.dispatches.values()) {
      this.end(dispatch, dispatch.kill ? { kind: 'killed' } : results[dispatch.path.split('/').at(-1)]);
    }
  }

  /** The root jobnet's generations, oldest first, then those to come. */
  runs(root: string): Run[] {
    const rank = (run: Run) => run.order ?? 1e6 + (run.root.scheduledAt ?? Infinity);
    return this.view.runsOf(root).sort((a, b) => rank(a) - rank(b));
  }

  /** `05-10 22:00 normal` for each generation. */
  history(root: string): string[] {
    const time = (when?: Instant) =>
      when ? formatInstant(when, 'Asia/Tokyo').slice(5, 16).replace('T', ' ') : '-';
    return this.runs(root).map(({ root: { scheduledAt, status } }) => `${time(scheduledAt)} ${status}`);
  }

  /** The unit in the latest generation that has started, or else in the next. */
  ref(path: string, execId?: string): UnitRef {
    const root = [...this.state.registrations.keys()].find((each) => `${path}/`.startsWith(`${each}/`));
    const runs = this.runs(root);
    return { path, execId: execId ?? (runs.findLast((run) => !isPending(run)) ?? runs[0]).execId };
  }

  unit(path: string, execId?: string): UnitRun {
    return this.view.unit(this.ref(path, execId));
  }

  /** By name, the root's included. */
  statuses(root: string, execId = this.ref(root).execId): Record<string, Status> {
    const { view } = this;
    return Object.fromEntries(
      [...view.graph(execId).values()].map(({ path, unit }) => [
        unit.name,
        view.unit({ execId, path }).status,
      ]),
    );
  }
}

/** An engine whose one root jobnet, `/net`, has just been started. */
export function running(...parts: string[]): TestEngine {
  const engine = new TestEngine(net('net', ...parts));
  engine.register('/net');
  return engine;
}
