import { findUnit, hasEnded, isJob, isJobnet, type Status, type UnitPath } from '@yakan/core-model';
import { type ExecId, flowGraph, type ServiceState } from '@yakan/scheduler';
import type { Batch } from '../loop/batch.ts';

/** A count for each status. One that has been seen stays, at 0, so that its series has no gap. */
export type Counts = Map<Status, number>;

/** How many runs and jobs of one scheduler service have each status. It follows commits, so reading costs nothing. */
export class StatusCounts {
  /** Of all the generations that are kept. */
  readonly runs: Counts = new Map();
  /** Of the jobs that have been reached, in runs that have not ended. */
  readonly jobs: Counts = new Map();
  private readonly runStatuses = new Map<ExecId, Status>();
  private readonly jobStatuses = new Map<ExecId, Map<UnitPath, Status>>();

  /** With no batch, the state was loaded anew. */
  follow(state: ServiceState, batch: Batch | undefined): void {
    const changed = batch
      ? [...batch.runs, ...batch.units.keys()]
      : [...this.runStatuses.keys(), ...state.runs.keys()];
    for (const execId of new Set(changed)) {
      const status = state.runs.get(execId)?.root.status;
      move(this.runs, this.runStatuses, execId, status);
      const isOpen = status !== undefined && !hasEnded(status);
      if (!isOpen || !batch) this.forgetJobs(execId);
      if (isOpen) this.followJobs(state, execId, batch?.units.get(execId) ?? []);
    }
  }

  private followJobs(state: ServiceState, execId: ExecId, changed: Iterable<UnitPath>): void {
    const units = state.units.get(execId);
    const root = state.runs.get(execId)?.path ?? '';
    const jobnet = state.keptDefinitions.get(execId) ?? findUnit(state.definitions, root);
    if (!jobnet || !isJobnet(jobnet)) return;
    const known = this.jobStatuses.get(execId);
    const statuses = known ?? new Map<UnitPath, Status>();
    this.jobStatuses.set(execId, statuses);
    for (const path of known ? changed : (units?.keys() ?? [])) {
      const unit = flowGraph(jobnet, root).get(path)?.unit;
      const status = unit && isJob(unit) ? units?.get(path)?.status : undefined;
      move(this.jobs, statuses, path, status === 'term-wait' ? undefined : status);
    }
  }

  private forgetJobs(execId: ExecId): void {
    const statuses = this.jobStatuses.get(execId) ?? new Map<UnitPath, Status>();
    for (const path of statuses.keys()) move(this.jobs, statuses, path, undefined);
    this.jobStatuses.delete(execId);
  }
}

function move(counts: Counts, statuses: Map<string, Status>, key: string, to: Status | undefined): void {
  const from = statuses.get(key);
  if (from) counts.set(from, (counts.get(from) ?? 0) - 1);
  if (to) counts.set(to, (counts.get(to) ?? 0) + 1);
  if (to) statuses.set(key, to);
  else statuses.delete(key);
}
