import type { AttemptId, JobGroup, Jobnet, UnitPath } from '@yakan/core-model';
import { unloadRun } from './loading.ts';
import type { OccurrenceRecord } from './occurrence-record.ts';
import { applyNestedWrites, applyWrites, type NestedWrites, type Writes } from './overlay.ts';
import type { QueuedJob } from './queued-job.ts';
import type { Registration, Release } from './registration.ts';
import type { ExecId, Run, UnitRef, UnitRun } from './run.ts';
import type { ConnectorCall, Dispatch, ServiceControl, ServiceState, Timer } from './service-state.ts';
import type { Tally } from './tally.ts';

/** What one step changes, table by table. Deleting a run deletes its units and its kept definition. */
export interface Changes {
  readonly definitions?: JobGroup;
  readonly control?: ServiceControl;
  readonly registrations: Writes<UnitPath, Registration>;
  readonly occurrenceRecords: Writes<UnitPath, OccurrenceRecord>;
  readonly releases: Writes<UnitPath, readonly Release[]>;
  readonly runs: Writes<ExecId, Run>;
  readonly keptDefinitions: Writes<ExecId, Jobnet>;
  readonly units: NestedWrites<ExecId, UnitPath, UnitRun>;
  readonly dispatches: Writes<AttemptId, Dispatch>;
  readonly queuedJobs: Writes<string, QueuedJob>;
  readonly timers: Writes<string, Timer>;
  readonly calls: NestedWrites<UnitPath, string, ConnectorCall>;
  readonly runsByJobnet: NestedWrites<UnitPath, ExecId, ExecId>;
  readonly tallies: NestedWrites<ExecId, UnitPath, Tally>;
  readonly parked: NestedWrites<string, string, UnitRef>;
}

export function applyChanges(state: ServiceState, changes: Changes): void {
  state.definitions = changes.definitions ?? state.definitions;
  state.control = changes.control ?? state.control;
  for (const [execId, run] of changes.runs) {
    const changed = run ?? state.runs.get(execId);
    if (changed) state.runLists.delete(changed.path);
    if (!run) unloadRun(state, execId);
    else if (!state.runs.has(execId)) state.loaded.add(execId);
  }
  applyWrites(state.registrations, changes.registrations);
  applyWrites(state.occurrenceRecords, changes.occurrenceRecords);
  applyWrites(state.releases, changes.releases);
  applyWrites(state.runs, changes.runs);
  applyWrites(state.keptDefinitions, changes.keptDefinitions);
  applyWrites(state.dispatches, changes.dispatches);
  applyWrites(state.queuedJobs, changes.queuedJobs);
  applyWrites(state.timers, changes.timers);
  applyNestedWrites(state.units, changes.units);
  applyNestedWrites(state.calls, changes.calls);
  applyNestedWrites(state.runsByJobnet, changes.runsByJobnet);
  applyNestedWrites(state.tallies, changes.tallies);
  applyNestedWrites(state.parked, changes.parked);
  for (const [key, timer] of changes.timers) if (timer) state.timerQueue.add(key, timer);
}
