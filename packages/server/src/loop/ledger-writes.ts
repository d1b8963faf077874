import { findUnit, hasEnded, instant, type Instant, type Status, type UnitPath } from '@yakan/core-model';
import {
  type Changes,
  type ExecId,
  type Input,
  isPending,
  type LogEntry,
  type Run,
  type ServiceState,
  ServiceView,
  type StepResult,
  type UnitRef,
} from '@yakan/scheduler';
import type { LedgerChange, LedgerCommit, LedgerKey, LedgerRows } from '@yakan/store';
import { attemptRows, planChangeRows, runRow, unitRow } from './ledger-rows.ts';
import { groupsWithin } from './unit-groups.ts';

interface RowsOfRun extends LedgerRows {
  readonly run: Run;
}

/** What a commit wrote of one run. */
interface Written {
  readonly run: boolean;
  readonly units: Iterable<UnitPath>;
  /** It began or ended, which concerns units that were not written too. */
  readonly turned: boolean;
}

/**
 * What the steps of one commit add to the ledger. A run enters it when it starts, is skipped or is cancelled, and a
 * unit when it first ends. Rows are made from the last state, or from a last look at a run that a step deletes.
 */
export class LedgerWrites {
  private readonly deleted = new Map<ExecId, RowsOfRun>();
  private readonly turned = new Set<ExecId>();
  private readonly operations: LedgerChange[] = [];
  private readonly renamed: LedgerKey[] = [];
  /** Of the step that is being worked out, which may yet be refused. */
  private lastLooks: RowsOfRun[] = [];
  /** The runs that the latest step deleted before they had ended. */
  private erased: Run[] = [];

  constructor(private readonly state: ServiceState) {}

  /** Gives the function to which the coming step shows each run that it deletes. */
  beforeStep(): (view: ServiceView, execId: ExecId) => void {
    this.lastLooks = [];
    return (view, execId) => {
      // A run that is not in memory has ended, and its rows were written then.
      if (this.state.runs.has(execId) && !this.state.loaded.has(execId)) return;
      const run = view.run(execId);
      const units = view.touchedUnits(execId).map(([path]) => path);
      this.lastLooks.push(rowsOf(view, run, { run: true, units, turned: true }, !hasEnded(run.root.status)));
    };
  }

  /** The step is accepted, and not yet applied. */
  afterStep(input: Input, { changes, effects }: StepResult, now: Instant): void {
    for (const [execId, run] of changes.runs) {
      const before = this.state.runs.get(execId);
      if (run && (!before || isPending(before) || hasEnded(run.root.status))) this.turned.add(execId);
    }
    for (const execId of changes.keptDefinitions.keys()) this.noteRenames(execId, changes);
    this.erased = [];
    if (this.lastLooks.length === 0) return;
    const cancellations = new Map<ExecId | undefined, LogEntry>();
    for (const effect of effects)
      if (effect.kind === 'log' && effect.entry.occasion === 'jobnet-cancelled')
        cancellations.set(effect.entry.execId, effect.entry);
    for (const rows of this.lastLooks) {
      const { run } = rows;
      const cancellation = cancellations.get(run.execId);
      if (isPending(run) && !isLoss(run, input, cancellation !== undefined, now)) continue;
      const runs = rows.runs.map((row) => ({ ...row, reason: cancellation?.reason ?? row.reason }));
      this.deleted.set(run.execId, { ...rows, runs });
      if (!hasEnded(run.root.status)) this.erased.push(run);
    }
  }

  /** Reads what a request is about to change. The function that it gives records who asked, once it is applied. */
  beforeRequest(input: Input, now: Instant): (user: string) => void {
    const aimed = 'unit' in input ? input : undefined;
    const run = aimed && this.state.runs.get(aimed.unit.execId);
    const statusBefore = aimed && this.statusOf(aimed.unit);
    return (user) => {
      const add = ({ executionDay, execId, path }: Run, kind: string, facts?: Partial<LedgerChange>): void =>
        void this.operations.push({ executionDay, execId, path, at: now, user, kind, details: {}, ...facts });
      for (const each of this.erased) add(each, input.kind === 'change-plan' ? 'cancel' : input.kind);
      if (!aimed || !run || isPending(run)) return;
      const { kind, unit, ...details } = aimed;
      add(run, kind, { path: unit.path, statusBefore, statusAfter: this.statusOf(unit), details });
    };
  }

  /** `runs` and `units` are the records that the steps wrote. */
  rows(runs: ReadonlySet<ExecId>, units: ReadonlyMap<ExecId, Iterable<UnitPath>>): LedgerCommit {
    const view = this.view();
    const byRun = new Map(this.deleted);
    for (const execId of new Set([...runs, ...units.keys()])) {
      const run = this.state.runs.get(execId);
      if (!run || isPending(run)) continue;
      const written = {
        run: runs.has(execId),
        units: units.get(execId) ?? [],
        turned: this.turned.has(execId),
      };
      byRun.set(execId, rowsOf(view, run, written, false));
    }
    const orderOf = ({ run }: RowsOfRun): number => run.order ?? Number.MAX_SAFE_INTEGER;
    const all = [...byRun.values()].sort((a, b) => orderOf(a) - orderOf(b));
    return {
      runs: all.flatMap((rows) => rows.runs),
      units: all.flatMap((rows) => rows.units),
      attempts: all.flatMap((rows) => rows.attempts),
      changes: [...all.flatMap((rows) => rows.changes), ...this.operations],
      renamed: this.renamed,
    };
  }

  /** A rerun takes the mended definition, in which a renamed job keeps its attempts. They must not count twice. */
  private noteRenames(execId: ExecId, changes: Changes): void {
    const [run, before] = [this.state.runs.get(execId), this.state.units.get(execId)];
    if (!run || !before) return;
    const written = [...(changes.units.get(execId) ?? [])];
    const pathsNow = new Map(written.map(([path, unit]) => [unit?.attempts?.[0]?.id, path]));
    for (const [path, { attempts: [first] = [] }] of before)
      if (first && (pathsNow.get(first.id) ?? path) !== path)
        this.renamed.push({ executionDay: run.executionDay, execId, path });
  }

  private statusOf(ref: UnitRef): Status | undefined {
    return this.state.runs.has(ref.execId) ? this.view().unit(ref).status : undefined;
  }

  /** Only records are read through it, and they do not depend on the time. */
  private view(): ServiceView {
    return new ServiceView(this.state, instant(0));
  }
}

/**
 * Whether deleting a run that has not started loses work: it was cancelled, or its registration went while it was
 * due. A plan that an edit replaces is no loss, and neither are the days to come of a jobnet that is unregistered.
 */
function isLoss({ condition, root }: Run, { kind }: Input, isCancelled: boolean, now: Instant): boolean {
  if (kind !== 'leave' && kind !== 'start-service') return isCancelled;
  return condition ? condition.isMet : (root.scheduledAt ?? Infinity) <= now;
}

function rowsOf(view: ServiceView, run: Run, written: Written, erased: boolean): RowsOfRun {
  const { execId, root } = run;
  // Until it starts, a run has no definition of its own, and its units share its fate.
  const hasStarted = root.startedAt !== undefined;
  const jobnet = hasStarted ? view.jobnetOf(execId) : findUnit(view.definitions, run.path);
  const graph = hasStarted && !run.monitor ? view.graph(execId) : undefined;
  const recorded = new Map(written.turned ? view.touchedUnits(execId) : []);
  const paths = new Set(written.units);
  // A run can end without visiting its units.
  for (const path of graph && written.turned && (erased || hasEnded(root.status)) ? graph.keys() : [])
    if (path !== run.path && !hasEnded(recorded.get(path)?.status ?? 'term-wait')) paths.add(path);
  const units = [...paths].map((path) => [path, view.unit({ execId, path })] as const);

  const facts = {
    resourceGroups: jobnet && groupsWithin(jobnet),
    unitCount: graph ? graph.size - 1 : 0,
    erased,
  };
  return {
    run,
    runs: written.run ? [runRow(run, facts)] : [],
    units: units.flatMap(([path, unit]) => {
      const isOnRecord = erased || hasEnded(unit.status) || (unit.rerun ?? unit.rerunAt) !== undefined;
      const node = isOnRecord ? graph?.get(path) : undefined;
      return node ? unitRow(run, node, unit, erased) : [];
    }),
    // A remote jobnet has attempts of its own.
    attempts: [[run.path, root] as const, ...units].flatMap(([path, unit]) =>
      attemptRows(run, path, unit, erased),
    ),
    changes: [[run.path, root] as const, ...(written.turned ? recorded : units)].flatMap(([path, unit]) =>
      planChangeRows(run, path, unit),
    ),
  };
}
