import { type JobGroup, type Jobnet, rootGroup, type UnitPath } from '@yakan/core-model';
import { countedStatus } from './left-out.ts';
import { flowGraph } from './flow-graph.ts';
import type { OccurrenceRecord } from './occurrence-record.ts';
import { inner } from './overlay.ts';
import { type QueuedJob, queuedJobKey } from './queued-job.ts';
import type { Registration, Release } from './registration.ts';
import { type ExecId, rootRef, type Run, type UnitRef, type UnitRun } from './run.ts';
import {
  callKey,
  type ConnectorCall,
  type Dispatch,
  refKey,
  type ServiceControl,
  type ServiceRules,
  type ServiceState,
  type Timer,
  timerKey,
} from './service-state.ts';
import { countStatus } from './tally.ts';
import { TimerQueue } from './timer-queue.ts';

/** What is stored of a service, but for the contents of its runs. */
export interface StoredService {
  readonly definitions?: JobGroup;
  readonly control?: ServiceControl;
  readonly registrations?: readonly Registration[];
  readonly occurrenceRecords?: readonly OccurrenceRecord[];
  readonly releases?: Iterable<readonly [UnitPath, readonly Release[]]>;
  readonly runs?: readonly Run[];
  readonly dispatches?: readonly Dispatch[];
  readonly queuedJobs?: readonly QueuedJob[];
  readonly timers?: readonly Timer[];
  readonly calls?: readonly ConnectorCall[];
}

export interface RunContents {
  readonly keptDefinition?: Jobnet;
  readonly units: Map<UnitPath, UnitRun>;
}

const NEW_CONTROL: ServiceControl = {
  running: true,
  suppressed: false,
  execIds: 0,
  runOrders: 0,
  attempts: 0,
};

/** Every run that has not ended must then be given to `loadRun`. */
export function createState(name: string, rules: ServiceRules, stored: StoredService = {}): ServiceState {
  const timers = new Map(stored.timers?.map((timer) => [timerKey(timer), timer]));
  const state: ServiceState = {
    name,
    rules,
    definitions: stored.definitions ?? rootGroup(),
    control: stored.control ?? NEW_CONTROL,
    registrations: new Map(stored.registrations?.map((registration) => [registration.path, registration])),
    occurrenceRecords: new Map(stored.occurrenceRecords?.map((record) => [record.path, record])),
    releases: new Map(stored.releases),
    runs: new Map(stored.runs?.map((run) => [run.execId, run])),
    keptDefinitions: new Map(),
    units: new Map(),
    dispatches: new Map(stored.dispatches?.map((dispatch) => [dispatch.attemptId, dispatch])),
    queuedJobs: new Map(stored.queuedJobs?.map((job) => [queuedJobKey(job.number), job])),
    timers,
    calls: new Map(),
    loaded: new Set(),
    runsByJobnet: new Map(),
    runLists: new Map(),
    tallies: new Map(),
    parked: new Map(),
    timerQueue: new TimerQueue(timers),
  };
  for (const [key, timer] of timers) state.timerQueue.add(key, timer);
  for (const call of stored.calls ?? []) inner(state.calls, call.target).set(callKey(call), call);
  for (const run of state.runs.values()) {
    inner(state.runsByJobnet, run.path).set(run.execId, run.execId);
    park(state, rootRef(run), run.root);
  }
  return state;
}

export function loadRun(state: ServiceState, run: Run, { keptDefinition, units }: RunContents): void {
  const { execId } = run;
  state.loaded.add(execId);
  if (units.size > 0) state.units.set(execId, units);
  if (!keptDefinition) return;
  state.keptDefinitions.set(execId, keptDefinition);
  const graph = flowGraph(keptDefinition, run.path);
  for (const [path, unit] of units) {
    const node = graph.get(path);
    if (node) countStatus(inner(state.tallies, execId), node, countedStatus(unit), 1);
    park(state, { execId, path }, unit);
  }
}

/** Frees the contents of a run that has ended. */
export function unloadRun(state: ServiceState, execId: ExecId): void {
  state.loaded.delete(execId);
  state.keptDefinitions.delete(execId);
  state.units.delete(execId);
  state.tallies.delete(execId);
}

function park(state: ServiceState, ref: UnitRef, unit: UnitRun): void {
  for (const cause of unit.parkedOn ?? []) inner(state.parked, cause).set(refKey(ref), ref);
}
