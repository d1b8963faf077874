import { type Instant, YakanError } from '../../../packages/core-model/src/index.ts';
import {
  applyChanges,
  createState,
  type Dispatch,
  type Input,
  loadRun,
  type ServiceRules,
  type ServiceState,
  step,
  type StepResult,
} from '../../../packages/scheduler/src/index.ts';

const RULES: ServiceRules = {
  zone: 'Asia/Tokyo',
  scheduleHours: 48,
  timeoutDays: 1,
  defaultPriority: 1,
  hostName: 'manager',
  services: ['AJSROOT1'],
};

export interface Taken extends StepResult {
  /** The attempts that the step opened. */
  readonly started: readonly Dispatch[];
}

const throughJson = <T>(records: T): T => JSON.parse(JSON.stringify(records));

/** The production engine and its state, without a database or an agent. */
export class Service {
  state: ServiceState = createState('AJSROOT1', RULES);

  constructor(readonly keptGenerations: number) {}

  /** Gives the refusal, if the engine refuses. */
  take(input: Input, now: number): Taken | YakanError {
    try {
      const { changes, effects } = step(this.state, input, now as Instant);
      const started = [...changes.dispatches.values()].filter(
        (dispatch) => dispatch && !this.state.dispatches.has(dispatch.attemptId),
      );
      applyChanges(this.state, changes);
      return { changes, effects, started };
    } catch (error) {
      if (error instanceof YakanError) return error;
      throw error;
    }
  }

  /** Forgets all that is not stored. */
  reload(): void {
    const old = this.state;
    this.state = createState(old.name, RULES, {
      definitions: old.definitions,
      ...throughJson({
        control: old.control,
        registrations: [...old.registrations.values()],
        occurrenceRecords: [...old.occurrenceRecords.values()],
        runs: [...old.runs.values()],
        dispatches: [...old.dispatches.values()],
        timers: [...old.timers.values()],
        calls: [...old.calls.values()].flatMap((calls) => [...calls.values()]),
      }),
    });
    for (const run of this.state.runs.values()) {
      loadRun(this.state, run, {
        keptDefinition: old.keptDefinitions.get(run.execId),
        units: new Map(throughJson([...(old.units.get(run.execId) ?? [])])),
      });
    }
  }
}
