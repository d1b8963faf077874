import { findUnit, hasEnded, type Jobnet, type UnitPath } from '@yakan/core-model';
import {
  type ConnectorCall,
  createState,
  type Dispatch,
  type ExecId,
  loadRun,
  type OccurrenceRecord,
  type QueuedJob,
  type Registration,
  type Release,
  type Run,
  type ServiceControl,
  type ServiceRules,
  type ServiceState,
  type Timer,
  type UnitRun,
} from '@yakan/scheduler';
import { loadDefinition, loadRunRows, loadService, type Ownership } from '@yakan/store';
import { betweenTurns } from './between-turns.ts';
import { definitionId, restoreTree, restoreUnit } from './stored-definitions.ts';

// The bodies were written from these same types, by this release or through its migrations.

export async function loadState(ownership: Ownership, rules: ServiceRules): Promise<ServiceState> {
  const rows = await loadService(ownership);
  const state = createState(ownership.service, rules, {
    definitions: await betweenTurns(restoreTree(rows.units)),
    control: (rows.control ?? undefined) as ServiceControl | undefined,
    registrations: rows.registrations as Registration[],
    occurrenceRecords: rows.occurrenceRecords as OccurrenceRecord[],
    releases: rows.releases.map(({ path, body, id, definition }) => {
      const releases = body as Release[];
      const jobnet = id === null ? undefined : (restoreUnit(id, definition) as Jobnet);
      return [
        path,
        releases.map((release) => (release === releases.at(-1) ? { ...release, jobnet } : release)),
      ];
    }),
    runs: rows.runs as Run[],
    dispatches: rows.dispatches as Dispatch[],
    queuedJobs: rows.queuedJobs as QueuedJob[],
    timers: rows.timers as Timer[],
    calls: rows.connectorCalls as ConnectorCall[],
  });
  const open = [...state.runs.values()].filter(({ root }) => !hasEnded(root.status));
  await loadRuns(
    ownership,
    state,
    open.map(({ execId }) => execId),
  );
  return state;
}

export async function loadRuns(
  ownership: Ownership,
  state: ServiceState,
  execIds: readonly ExecId[],
): Promise<void> {
  const rows = await loadRunRows(ownership, execIds);
  const units = new Map(execIds.map((execId) => [execId, new Map<UnitPath, UnitRun>()]));
  for (const { execId, path, body } of rows.unitRuns) units.get(execId)?.set(path, body as UnitRun);
  const definitionIds = new Map(rows.definitionIds.map(({ execId, id }) => [execId, id]));

  const restored = new Map<string, Jobnet>();
  const definitionOf = async (run: Run, id: string): Promise<Jobnet> => {
    const current = findUnit(state.definitions, run.path);
    if (current && definitionId(current) === id) return current as Jobnet;
    const jobnet = restored.get(id) ?? (restoreUnit(id, await loadDefinition(ownership, id)) as Jobnet);
    restored.set(id, jobnet);
    return jobnet;
  };
  for (const [execId, runUnits] of units) {
    const run = state.runs.get(execId);
    const id = definitionIds.get(execId);
    if (run)
      loadRun(state, run, {
        units: runUnits,
        keptDefinition: id === undefined ? undefined : await definitionOf(run, id),
      });
  }
}
