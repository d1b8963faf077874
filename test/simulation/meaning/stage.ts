import { type Instant, YakanError } from '../../../packages/core-model/src/index.ts';
import {
  type Dispatch,
  type Input,
  type LogEntry,
  nextTimer,
  ServiceView,
} from '../../../packages/scheduler/src/index.ts';
import { type Blueprint, FIRST_DAY, instantOf } from './blueprint.ts';
import { Broken } from './broken.ts';
import { definitionsOf } from './definitions.ts';
import { type Intent, Model } from './model/model.ts';
import { Predictions } from './previews/predictions.ts';
import { Service, type Taken } from './service.ts';
import type { Story } from './story.ts';

export type Result = 'well' | 'warning' | 'failed' | 'lost';

/** An input, or a function that makes it for each service. */
export type Request = Input | ((service: Service) => Input);

const OUTCOMES = {
  well: { kind: 'exited', code: 0 },
  warning: { kind: 'exited', code: 4 },
  failed: { kind: 'exited', code: 8 },
  lost: { kind: 'lost', reason: { en: 'its host rebooted', ja: 'ホストが再起動しました' } },
  killed: { kind: 'killed' },
} as const;

/** The clock, the agent and the scheduler log around a service, with the model following every step. */
export class Stage {
  now = instantOf(FIRST_DAY, 9 * 60);
  steps = 0;
  readonly service: Service;
  readonly model: Model;
  readonly predictions = new Predictions();
  readonly log: LogEntry[] = [];
  /** It gets the same inputs, and keeps every result. */
  twin?: Service;

  constructor(
    blueprint: Blueprint,
    keptGenerations: 1 | 99,
    readonly story?: Story,
  ) {
    this.service = new Service(keptGenerations);
    this.twin = keptGenerations === 1 ? new Service(99) : undefined;
    this.model = new Model(blueprint);
    this.take((service) => ({
      kind: 'define',
      definitions: definitionsOf(blueprint, service.keptGenerations),
    }));
  }

  get view(): ServiceView {
    return new ServiceView(this.service.state, this.now as Instant);
  }

  get dispatches(): Dispatch[] {
    return [...this.service.state.dispatches.values()];
  }

  /** Gives nothing if the engine refuses. */
  take(request: Request, intent: Intent = {}): Taken | undefined {
    const takeIn = (service: Service): Taken | YakanError =>
      service.take(typeof request === 'function' ? request(service) : request, this.now);
    const taken = takeIn(this.service);
    const twinTaken = this.twin && takeIn(this.twin);
    this.steps++;
    this.story?.stepped(this.now, taken);
    if (!(taken instanceof YakanError)) {
      intent.accepted?.();
      for (const effect of taken.effects) if (effect.kind === 'log') this.log.push(effect.entry);
      this.model.follow(taken, this.view, intent);
      this.predictions.follow(taken, this.model);
    }
    if (this.twin) compareStarts(taken, twinTaken);
    return taken instanceof YakanError ? undefined : taken;
  }

  endJob(dispatch: Dispatch, result: Result): void {
    const { attemptId, kill } = dispatch;
    const outcome = OUTCOMES[kill && result !== 'warning' ? 'killed' : result];
    if (dispatch.task.kind === 'process')
      this.story?.tell(
        this.now,
        `${dispatch.path} of ${dispatch.execId} ends: ${outcome.kind === 'exited' ? `code ${outcome.code}` : outcome.kind}`,
      );
    const at = this.now as Instant;
    this.take(
      { kind: 'report', report: { kind: 'ended', attemptId, startedAt: at, endedAt: at, outcome } },
      {
        accepted: () =>
          this.model.jobEnded(dispatch, outcome.kind === 'exited' ? (result as 'well') : 'failed'),
      },
    );
  }

  /** Ends jobs until none is left. */
  endJobs(resultOf: () => Result): void {
    for (const dispatch of this.service.state.dispatches.values())
      if (dispatch.task.kind === 'process' || dispatch.kill) this.endJob(dispatch, resultOf());
  }

  /** With `resultOf`, each job ends as soon as it starts. Without, they all go on running. */
  passTo(until: number, resultOf?: () => Result): void {
    for (;;) {
      if (resultOf) this.endJobs(resultOf);
      const timer = nextTimer(this.service.state);
      if (!timer || timer.dueAt > until) break;
      this.setClock(Math.max(this.now, timer.dueAt));
      this.take({ kind: 'timer', timer });
    }
    this.setClock(until);
    if (this.service.state.control.running) this.model.occurrences.checkNoneVanished(this.model.runs);
  }

  setClock(to: number): void {
    if (to > this.now) this.model.occurrences.timePassed(this.model.blueprint, this.now, to);
    if (to < this.now) this.model.occurrences.clockSetBack(this.model.runs, to);
    this.now = to;
  }

  restart(): void {
    this.service.reload();
    this.twin?.reload();
    this.take({ kind: 'take-over' }, { bringsBack: true });
  }
}

function compareStarts(...takens: (Taken | YakanError)[]): void {
  const [few, many] = takens.map((taken) =>
    taken instanceof YakanError
      ? 'refuses'
      : `starts [${taken.started.map(({ path, execId }) => `${path} of ${execId}`).join(', ')}]`,
  );
  if (few !== many) throw new Broken('retention', `rg=1 ${few}, and rg=99 ${many}`);
}
