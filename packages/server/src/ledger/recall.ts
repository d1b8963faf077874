/** Reading a run whose generation is gone, through the same code that reads a kept one. */
import {
  EVERY_GROUP,
  findUnit,
  grouped,
  instant,
  isJobnet,
  type Message,
  type UnitPath,
} from '@yakan/core-model';
import {
  type Attempt,
  type Delay,
  type ExecId,
  type RegistrationMethod,
  ServiceView,
  type UnitRun,
} from '@yakan/scheduler';
import {
  type Database,
  type LedgerAttempt,
  type LedgerResult,
  type LedgerRows,
  type LedgerRun,
  type LedgerUnit,
  readLedgerRuns,
  readLedgerUnits,
} from '@yakan/store';
import type { GuardedService } from '../access/guarded-service.ts';
import type { Rights } from '../access/rights.ts';
import { viewedBy, visibilityOf } from '../access/visibility.ts';

interface RecordedRun extends Pick<LedgerRows, 'units' | 'attempts'> {
  readonly run: LedgerRun;
}

const NOT_IN_RUN: Message = {
  en: 'the ledger has no result of it in this run',
  ja: 'この世代の結果は実行記録にありません',
};

/**
 * A run is for those who view the resource groups that it had, and those that its jobnet has now. So a group still
 * sees the past of a jobnet that it has deleted, and whoever takes the name over does not. It may outlast its turn.
 */
export function ledgerVisibility(view: ServiceView, rights: Rights): (run: LedgerRun) => boolean {
  if (rights.holds('view', EVERY_GROUP)) return () => true;
  const [visibility, { definitions }] = [visibilityOf(view), view];
  return ({ path, resourceGroups }) =>
    resourceGroups?.every((group) => rights.holds('view', group)) !== false &&
    (visibility.sees(path) || (resourceGroups !== undefined && !findUnit(definitions, path)));
}

/** The service, with this run put back from the ledger if retention has deleted it. Only for reading. */
export function recalling(
  service: GuardedService,
  { manager: { db }, rights }: { readonly manager: { readonly db: Database }; readonly rights: Rights },
  execId: ExecId | undefined,
): GuardedService {
  if (execId === undefined) return service;
  let recording: Promise<RecordedRun | undefined> | undefined;
  return {
    ...service,
    async read(query) {
      const kept = await service.read((view) => (view.runs.get(execId) ? { value: query(view) } : undefined));
      if (kept) return kept.value;
      const recorded = await (recording ??= readRecordedRun(db, service.name, execId));
      return service.read((view) => {
        const jobnet = recorded && findUnit(view.definitions, recorded.run.path);
        const isShown = jobnet && isJobnet(jobnet) && ledgerVisibility(view, rights)(recorded.run);
        return query(isShown ? viewedBy(rights, view.afresh(RecalledView).with(recorded)) : view);
      });
    },
  };
}

export async function readRecordedRun(
  db: Database,
  service: string,
  execId: ExecId,
): Promise<RecordedRun | undefined> {
  const run = await findLedgerRun(db, service, execId);
  return run && { run, ...(await readLedgerUnits(db, service, [run])) };
}

export async function findLedgerRun(
  db: Database,
  service: string,
  execId: ExecId,
): Promise<LedgerRun | undefined> {
  // PostgreSQL refuses a NUL, which no ID holds.
  return execId.includes('\0') ? undefined : (await readLedgerRuns(db, service, { execId }, 1))[0];
}

/** The units of a run as the engine would hold them, with the root. */
export function recalledUnits({ run, units, attempts }: RecordedRun): Map<UnitPath, UnitRun> {
  const launches = grouped(attempts.map((attempt) => [attempt.path, attemptOf(attempt)]));
  return new Map([run, ...units].map((result) => [result.path, unitOf(result, launches.get(result.path))]));
}

/** The run's results are laid on the jobnet as it is defined now. */
class RecalledView extends ServiceView {
  with(recorded: RecordedRun): this {
    const { execId, path, executionDay, method = 'immediate', registeredBy = '', ...row } = recorded.run;
    const units = recalledUnits(recorded);
    this.runs.set(execId, {
      execId,
      path,
      method: method as RegistrationMethod,
      registeredBy,
      registeredAt: row.registeredAt ?? row.startedAt ?? row.endedAt ?? this.now,
      executionDay,
      numberInDay: 0,
      skipIfMissed: false,
      order: -1,
      macros: {},
      root: units.get(path) ?? row,
    });
    this.runsByJobnet.of(path).set(execId, execId);
    for (const node of row.unitCount > 0 ? this.graph(execId).values() : [])
      if (node.parent)
        this.units
          .of(execId)
          .set(node.path, units.get(node.path) ?? { status: 'bypass', reason: NOT_IN_RUN });
    return this;
  }
}

function unitOf(result: LedgerResult & Partial<LedgerUnit>, attempts: Attempt[] | undefined): UnitRun {
  const { status, code, reason, scheduledAt, startedAt, rerunAt, endedAt } = result;
  const deadlines = { start: result.startDeadline, end: result.endDeadline };
  return {
    status,
    code,
    reason,
    scheduledAt,
    startedAt,
    rerunAt,
    endedAt,
    deadlines,
    delays: delaysOf(result),
    change: result.leftOut ? { cancelled: true } : undefined,
    attempts,
  };
}

export function delaysOf({ startDelayed, endDelayed }: LedgerResult): Delay[] {
  return [...(startDelayed ? (['start'] as const) : []), ...(endDelayed ? (['end'] as const) : [])];
}

function attemptOf({ attemptId = '', jobNumber = 0, agent = '', ...row }: LedgerAttempt): Attempt {
  const { host, startedAt, endedAt, status, code, reason } = row;
  const submittedAt = row.submittedAt ?? startedAt ?? endedAt ?? instant(0);
  return { id: attemptId, jobNumber, agent, host, submittedAt, startedAt, endedAt, status, code, reason };
}
