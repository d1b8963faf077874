import {
  type AttemptId,
  type Instant,
  type JobGroup,
  treeChanges,
  type Unit,
  type UnitPath,
} from '@yakan/core-model';
import {
  applyChanges,
  type Effect,
  type ExecId,
  type Input,
  type ServiceControl,
  type ServiceState,
  ServiceView,
  step,
  type StepResult,
} from '@yakan/scheduler';
import type { ArrivingEvent, AuditRecord, Commit } from '@yakan/store';
import { LedgerWrites } from './ledger-writes.ts';
import type { Receipt } from './receipt.ts';
import { eventsOfStep } from './scheduler-events.ts';
import { definitionId, storedUnit } from './stored-definitions.ts';

/** Steps that share one commit. It notes which keys they wrote, and takes the last values from the state. */
export class Batch {
  readonly effects: Effect[] = [];
  readonly audit: AuditRecord[] = [];
  /** Of the requests with a key that took a step. */
  readonly receipts = new Set<Receipt>();
  readonly events: ArrivingEvent[] = [];
  /** IDs of the messages from other services that were acted on. */
  readonly received: number[] = [];
  /** How long after its time each timer fired. */
  readonly timerLagsMs: number[] = [];
  /** Runs whose own record changed. */
  readonly runs = new Set<ExecId>();
  readonly units = new Map<ExecId, Set<UnitPath>>();
  readonly dispatches = new Set<AttemptId>();
  readonly queuedJobs = new Set<string>();
  private readonly registrations = new Set<UnitPath>();
  private readonly unregistered = new Set<UnitPath>();
  private readonly occurrenceRecords = new Set<UnitPath>();
  private readonly releases = new Set<UnitPath>();
  private readonly timers = new Set<string>();
  private readonly calls = new Map<string, [target: UnitPath, key: string]>();
  private readonly written: NonNullable<Commit['written']>[number][] = [];
  private readonly outputs: Commit['outputs'][number][] = [];
  /** Those that may not be in the database yet. */
  private readonly newDefinitions = new Map<string, object>();
  private readonly definitionsBefore: JobGroup;
  private readonly controlBefore: ServiceControl;
  private readonly ledger: LedgerWrites;
  private wroteSomething = false;
  private freshDispatches: AttemptId[] = [];

  constructor(readonly state: ServiceState) {
    this.definitionsBefore = state.definitions;
    this.controlBefore = state.control;
    this.ledger = new LedgerWrites(state);
  }

  get isEmpty(): boolean {
    const { definitions, control } = this.state;
    const untouched = definitions === this.definitionsBefore && control === this.controlBefore;
    return (
      untouched &&
      !this.wroteSomething &&
      this.effects.length + this.audit.length + this.received.length === 0
    );
  }

  get changesDefinitions(): boolean {
    return (
      this.state.definitions !== this.definitionsBefore || this.releases.size + this.unregistered.size > 0
    );
  }

  /** It starts, stops or suppresses the service. */
  get switchesService(): boolean {
    const [before, after] = [this.controlBefore, this.state.control];
    return (['running', 'stopping', 'suppressed'] as const).some(
      (member) => before[member] !== after[member],
    );
  }

  /** Takes a step and applies it to the state, which is then ahead of the database until the commit. */
  step(input: Input, now: Instant): StepResult {
    const result = step(this.state, input, now, this.ledger.beforeStep());
    // A run's row names the definition that it keeps, which is known only while the run is loaded.
    const written = [...result.changes.runs].flatMap(([execId, run]) => (run ? [execId] : []));
    new ServiceView(this.state, now).requireLoaded(written);
    this.ledger.afterStep(input, result, now);
    this.add(result);
    if (input.kind === 'report' && input.report.kind === 'ended' && input.report.written)
      this.written.push({ attemptId: input.report.attemptId, ...input.report.written });
    for (const event of eventsOfStep(this.state, result.effects))
      this.events.push({ ...event, arrivedAt: now });
    return result;
  }

  /** A step that somebody asked for, which the audit trail and the ledger record under their name. */
  request(input: Input, now: Instant, auditOf: (result: StepResult) => Omit<AuditRecord, 'at'>): StepResult {
    const noteUser = this.ledger.beforeRequest(input, now);
    const result = this.step(input, now);
    const audit = auditOf(result);
    this.audit.push({ ...audit, at: now });
    noteUser(audit.user);
    return result;
  }

  /** The dispatches that were written since the last call, in order. */
  takeFreshDispatches(): AttemptId[] {
    const fresh = this.freshDispatches;
    this.freshDispatches = [];
    return fresh;
  }

  private add({ changes, effects }: StepResult): void {
    const note = <Key>(keys: Set<Key>, writes: ReadonlyMap<Key, unknown>): void => {
      for (const key of writes.keys()) keys.add(key);
      this.wroteSomething ||= writes.size > 0;
    };
    for (const { after } of changes.definitions
      ? treeChanges(this.state.definitions, changes.definitions)
      : [])
      this.store(after);
    for (const releases of changes.releases.values()) this.store(releases?.at(-1)?.jobnet);
    for (const [path, registration] of changes.registrations) if (!registration) this.unregistered.add(path);
    for (const [attemptId, dispatch] of changes.dispatches) {
      this.freshDispatches.push(attemptId);
      if (dispatch && !this.state.dispatches.has(attemptId))
        this.outputs.push({ attemptId, execId: dispatch.execId });
    }
    for (const [execId, units] of changes.units) {
      if (units.size === 0) continue;
      const paths = this.units.get(execId) ?? new Set();
      this.units.set(execId, paths);
      note(paths, units);
    }
    for (const [target, calls] of changes.calls) {
      for (const key of calls.keys()) this.calls.set(`${target} ${key}`, [target, key]);
      this.wroteSomething ||= calls.size > 0;
    }
    note(this.registrations, changes.registrations);
    note(this.occurrenceRecords, changes.occurrenceRecords);
    note(this.releases, changes.releases);
    note(this.runs, changes.runs);
    note(this.runs, changes.keptDefinitions);
    note(this.dispatches, changes.dispatches);
    note(this.queuedJobs, changes.queuedJobs);
    note(this.timers, changes.timers);
    for (const effect of effects) {
      this.effects.push(effect);
      if (effect.kind === 'output-expected') this.outputs.push(effect);
    }
    applyChanges(this.state, changes);
  }

  toCommit(): Commit {
    const { state, effects } = this;
    const latest = <Row>(
      keys: Iterable<string>,
      rowOf: (key: string) => Row | undefined,
    ): Map<string, Row | undefined> => new Map([...keys].map((key) => [key, rowOf(key)]));
    const idOf = (unit: Unit | undefined): string | undefined => unit && definitionId(unit);
    return {
      control: state.control,
      definitions: this.newDefinitions,
      units: new Map(
        [...treeChanges(this.definitionsBefore, state.definitions)].map(({ path, after }) => [
          path,
          idOf(after),
        ]),
      ),
      registrations: latest(this.registrations, (path) => state.registrations.get(path)),
      occurrenceRecords: latest(this.occurrenceRecords, (path) => state.occurrenceRecords.get(path)),
      releases: latest(this.releases, (path) => {
        const releases = state.releases.get(path);
        return (
          releases && {
            definitionId: idOf(releases.at(-1)?.jobnet),
            body: releases.map((each) => ({ ...each, jobnet: undefined })),
          }
        );
      }),
      runs: latest(this.runs, (execId) => {
        const run = state.runs.get(execId);
        return (
          run && {
            path: run.path,
            status: run.root.status,
            definitionId: idOf(state.keptDefinitions.get(execId)),
            body: run,
          }
        );
      }),
      unitRuns: [...this.units].flatMap(([execId, paths]) =>
        [...paths].flatMap((path) => {
          const body = state.units.get(execId)?.get(path);
          return body ? [{ execId, path, body }] : [];
        }),
      ),
      dispatches: latest(this.dispatches, (attemptId) => state.dispatches.get(attemptId)),
      queuedJobs: latest(this.queuedJobs, (key) => state.queuedJobs.get(key)),
      timers: latest(this.timers, (key) => state.timers.get(key)),
      connectorCalls: new Map(
        [...this.calls].map(([row, [target, key]]) => [row, state.calls.get(target)?.get(key)]),
      ),
      outputs: this.outputs,
      written: this.written,
      sent: effects.flatMap((effect) =>
        effect.kind === 'send' ? [{ service: effect.service, body: effect.message }] : [],
      ),
      received: this.received,
      log: effects.flatMap((effect) => (effect.kind === 'log' ? [effect.entry] : [])),
      unregistered: [...this.unregistered],
      audit: this.audit,
      requests: [...this.receipts].map((receipt) => receipt.toRow()),
      ledger: this.ledger.rows(this.runs, this.units),
      events: this.events,
    };
  }

  private store(unit: Unit | undefined): void {
    if (unit) this.newDefinitions.set(definitionId(unit), storedUnit(unit));
  }
}
