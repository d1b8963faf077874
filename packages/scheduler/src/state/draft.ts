import type { AttemptId, Instant, Jobnet, UnitPath } from '@yakan/core-model';
import { countedStatus } from './left-out.ts';
import type { Changes } from './changes.ts';
import type { Effect, LogEntry, Occasion, ServiceMessage } from './effects.ts';
import { type FlowGraph, flowGraph } from './flow-graph.ts';
import { NestedOverlay, Overlay } from './overlay.ts';
import { type ExecId, patched, type Run, type UnitRef, type UnitRun } from './run.ts';
import {
  type ConnectorCall,
  type Dispatch,
  refKey,
  type ServiceState,
  type Timer,
  timerKey,
  type UnitTimerKind,
} from './service-state.ts';
import { ServiceView, UNTOUCHED } from './service-view.ts';
import { countStatus } from './tally.ts';

/** Consequences that a step has yet to work out. A list, since a chain is too long for the stack. */
export type AgendaItem =
  | { readonly kind: 'unit'; readonly ref: UnitRef }
  | { readonly kind: 'runs-changed'; readonly path: UnitPath }
  | { readonly kind: 'run-ended'; readonly execId: ExecId }
  | { readonly kind: 'message'; readonly message: ServiceMessage };

/** Reads a run that is about to be deleted. One step may start, end and delete it, and its changes then show nothing. */
export type LastLook = (view: ServiceView, execId: ExecId) => void;

const UNIT_TIMERS: readonly UnitTimerKind[] = [
  'start',
  'timeout',
  'start-deadline',
  'end-deadline',
  'expected-end',
  'interval',
  'monitoring-end',
];

/** The state as one step is changing it. A step that throws has changed nothing. */
export class Draft extends ServiceView {
  readonly dispatches: Overlay<AttemptId, Dispatch>;
  readonly timers: Overlay<string, Timer>;
  readonly calls: NestedOverlay<UnitPath, string, ConnectorCall>;
  readonly effects: Effect[] = [];
  readonly agenda: AgendaItem[] = [];
  private readonly parked: NestedOverlay<string, string, UnitRef>;

  constructor(
    state: ServiceState,
    now: Instant,
    private readonly beforeDelete?: LastLook,
  ) {
    super(state, now);
    this.dispatches = new Overlay(state.dispatches);
    this.timers = new Overlay(state.timers);
    this.calls = new NestedOverlay(state.calls);
    this.parked = new NestedOverlay(state.parked);
  }

  /** Takes the next value of one of the service's counters. */
  count(counter: 'execIds' | 'runOrders' | 'attempts'): number {
    const value = this.control[counter];
    this.control = { ...this.control, [counter]: value + 1 };
    return value;
  }

  addRun(run: Run): void {
    this.runs.set(run.execId, run);
    this.runsByJobnet.of(run.path).set(run.execId, run.execId);
  }

  updateRun(execId: ExecId, patch: Partial<Run>): Run {
    const run = patched(this.run(execId), patch);
    this.runs.set(execId, run);
    return run;
  }

  /** Its units go with it. Timers and parking are the caller's to clear: a run that has ended has none. */
  deleteRun({ execId, path }: Run): void {
    this.beforeDelete?.(this, execId);
    this.runs.delete(execId);
    this.runsByJobnet.of(path).delete(execId);
    this.units.discard(execId);
    this.tallies.discard(execId);
    this.keptDefinitions.delete(execId);
  }

  /** From here on the run goes by this definition, whatever is edited. */
  keepDefinition(execId: ExecId, jobnet: Jobnet): void {
    if (this.keptDefinitions.get(execId) === jobnet) return;
    this.recount(execId, flowGraph(jobnet, this.run(execId).path));
    this.keptDefinitions.set(execId, jobnet);
  }

  /** Works out the running counts for other units and relations. */
  recount(execId: ExecId, graph: FlowGraph): void {
    const tallies = this.tallies.of(execId);
    for (const [path] of tallies.entries()) tallies.delete(path);
    for (const [path, unit] of this.touchedUnits(execId)) {
      const node = graph.get(path);
      if (node) countStatus(tallies, node, countedStatus(unit), 1);
      else this.standDown({ execId, path });
    }
  }

  /** As if nothing had happened to a unit below the root. The caller recounts. */
  forgetUnit(ref: UnitRef): void {
    this.standDown(ref);
    this.units.of(ref.execId).set(ref.path, UNTOUCHED);
  }

  updateUnit(ref: UnitRef, patch: Partial<UnitRun>): UnitRun {
    const run = this.run(ref.execId);
    const isRoot = ref.path === run.path;
    const before = isRoot ? run.root : this.recordedUnit(ref);
    const after = patched(before, patch);
    if (isRoot) this.runs.set(ref.execId, { ...run, root: after });
    else this.units.of(ref.execId).set(ref.path, after);

    const [was, is] = [countedStatus(before), countedStatus(after)];
    if (!isRoot && is !== was) {
      const tallies = this.tallies.of(ref.execId);
      const node = this.node(ref);
      countStatus(tallies, node, was, -1);
      countStatus(tallies, node, is, 1);
    }
    if (after.parkedOn !== before.parkedOn) {
      for (const cause of before.parkedOn ?? []) this.parked.of(cause).delete(refKey(ref));
      for (const cause of after.parkedOn ?? []) this.parked.of(cause).set(refKey(ref), ref);
    }
    return after;
  }

  /** Sets the unit's timer of this kind, or clears it when there is no time. */
  setTimer(kind: UnitTimerKind, { execId, path }: UnitRef, dueAt: Instant | undefined): void {
    const key = timerKey({ kind, execId, path });
    if (dueAt === undefined) this.timers.delete(key);
    else if (this.timers.get(key)?.dueAt !== dueAt) this.timers.set(key, { kind, execId, path, dueAt });
  }

  /** Nothing will wake the unit any more. */
  standDown(ref: UnitRef): void {
    for (const kind of UNIT_TIMERS) this.setTimer(kind, ref, undefined);
    if (this.unit(ref).parkedOn) this.updateUnit(ref, { parkedOn: undefined });
  }

  /** Has the unit looked at before the step ends. */
  visit(ref: UnitRef): void {
    this.agenda.push({ kind: 'unit', ref });
  }

  /** Visits whatever is parked on a unit path, a run or the service, earliest run first. */
  wake(cause: string): void {
    const startOf = ({ execId }: UnitRef): number => this.run(execId).root.scheduledAt ?? 0;
    const refs = this.parked.of(cause).values();
    for (const ref of refs.sort((a, b) => startOf(a) - startOf(b))) this.visit(ref);
  }

  /** A root jobnet has gained or lost a run, or the status of one has changed. */
  runsChanged(path: UnitPath): void {
    this.agenda.push({ kind: 'runs-changed', path });
  }

  /** The root jobnet has been given its end status. */
  runEnded(execId: ExecId): void {
    this.effects.push({ kind: 'run-ended', run: this.run(execId) });
    this.agenda.push({ kind: 'run-ended', execId });
    this.wake(execId);
  }

  send(service: string, message: ServiceMessage): void {
    if (service === this.name) this.agenda.push({ kind: 'message', message });
    else this.effects.push({ kind: 'send', service, message });
  }

  log(occasion: Occasion, ref?: UnitRef, facts?: Partial<LogEntry>): void {
    const executionDay = ref && this.run(ref.execId).executionDay;
    const entry = { occasion, at: this.now, execId: ref?.execId, path: ref?.path, executionDay };
    this.effects.push({
      kind: 'log',
      entry: patched<LogEntry>(entry, facts ?? {}),
      attempts: this.control.attempts,
    });
  }

  changes(): Changes {
    return {
      definitions: this.definitions === this.state.definitions ? undefined : this.definitions,
      control: this.control === this.state.control ? undefined : this.control,
      registrations: this.registrations.writes,
      occurrenceRecords: this.occurrenceRecords.writes,
      releases: this.releases.writes,
      runs: this.runs.writes,
      keptDefinitions: this.keptDefinitions.writes,
      units: this.units.writes,
      dispatches: this.dispatches.writes,
      queuedJobs: this.queuedJobs.writes,
      timers: this.timers.writes,
      calls: this.calls.writes,
      runsByJobnet: this.runsByJobnet.writes,
      tallies: this.tallies.writes,
      parked: this.parked.writes,
    };
  }
}
