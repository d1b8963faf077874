import {
  type Day,
  findUnit,
  hasEnded,
  type Instant,
  isJobnet,
  type JobGroup,
  type Jobnet,
  type UnitPath,
  YakanError,
} from '@yakan/core-model';
import type { DroppedRuns } from './dropped-runs.ts';
import { type FlowGraph, flowGraph, type FlowNode } from './flow-graph.ts';
import type { OccurrenceRecord } from './occurrence-record.ts';
import { NestedOverlay, Overlay } from './overlay.ts';
import type { QueuedJob } from './queued-job.ts';
import type { Registration, Release } from './registration.ts';
import type { ExecId, Run, UnitRef, UnitRun } from './run.ts';
import {
  type ConnectorCall,
  type Dispatch,
  type Timer,
  RunNotLoaded,
  type ServiceControl,
  type ServiceRules,
  type ServiceState,
} from './service-state.ts';
import { NO_TALLY, type Tally } from './tally.ts';

export const UNTOUCHED: UnitRun = { status: 'term-wait' };

/** A run can end without visiting its units, as when it is skipped. They share its fate. */
export function asShownIn(root: UnitRun, unit: UnitRun): UnitRun {
  if (!hasEnded(root.status) || hasEnded(unit.status)) return unit;
  return {
    ...unit,
    status: root.status === 'exec-deffer' || root.status === 'shutdown' ? root.status : 'unexec',
  };
}

/** A scheduler service at one instant, for reading. The engine and every listing look through it. */
export class ServiceView {
  readonly name: string;
  readonly rules: ServiceRules;
  definitions: JobGroup;
  control: ServiceControl;
  readonly registrations: Overlay<UnitPath, Registration>;
  readonly occurrenceRecords: Overlay<UnitPath, OccurrenceRecord>;
  readonly releases: Overlay<UnitPath, readonly Release[]>;
  readonly runs: Overlay<ExecId, Run>;
  readonly queuedJobs: Overlay<string, QueuedJob>;
  protected readonly keptDefinitions: Overlay<ExecId, Jobnet>;
  protected readonly units: NestedOverlay<ExecId, UnitPath, UnitRun>;
  protected readonly tallies: NestedOverlay<ExecId, UnitPath, Tally>;
  protected readonly runsByJobnet: NestedOverlay<UnitPath, ExecId, ExecId>;

  constructor(
    protected readonly state: ServiceState,
    readonly now: Instant,
  ) {
    this.name = state.name;
    this.rules = state.rules;
    this.definitions = state.definitions;
    this.control = state.control;
    this.registrations = new Overlay(state.registrations);
    this.occurrenceRecords = new Overlay(state.occurrenceRecords);
    this.releases = new Overlay(state.releases);
    this.runs = new Overlay(state.runs);
    this.queuedJobs = new Overlay(state.queuedJobs);
    this.keptDefinitions = new Overlay(state.keptDefinitions);
    this.units = new NestedOverlay(state.units);
    this.tallies = new NestedOverlay(state.tallies);
    this.runsByJobnet = new NestedOverlay(state.runsByJobnet);
  }

  /** Another view of the same state and instant, such as a draft in which to try something out. */
  afresh<View>(Kind: new (state: ServiceState, now: Instant) => View): View {
    return new Kind(this.state, this.now);
  }

  run(execId: ExecId): Run {
    const run = this.runs.get(execId);
    if (run) return run;
    throw new YakanError('run-not-found', {
      en: `There is no generation ${execId} in ${this.name}.`,
      ja: `${this.name} に世代 ${execId} はありません。`,
    });
  }

  /** The runs of a root jobnet, in no order. While none changes it is the same list, so what is made of it can be kept. */
  runsOf(path: UnitPath): readonly Run[] {
    const lists = this.runs.writes.size === 0 ? this.state.runLists : undefined;
    const known = lists?.get(path);
    if (known) return known;
    const runs = this.runsByJobnet
      .of(path)
      .values()
      .map((execId) => this.run(execId));
    if (runs.length > 0) lists?.set(path, runs);
    return runs;
  }

  /** What is remembered of the generations of one execution day that retention has deleted. */
  droppedOn(path: UnitPath, day: Day): DroppedRuns[] {
    return this.registrations.get(path)?.dropped?.filter(({ executionDay }) => executionDay === day) ?? [];
  }

  /** The root jobnets that had runs before this step. */
  jobnetsWithRuns(): Iterable<UnitPath> {
    return this.state.runsByJobnet.keys();
  }

  /** The root jobnet as it is defined now. */
  jobnet(path: UnitPath): Jobnet {
    const unit = findUnit(this.definitions, path);
    if (unit && isJobnet(unit)) return unit;
    throw new YakanError('wrong-unit-type', {
      en: `${path} is not a jobnet.`,
      ja: `${path} はジョブネットではありません。`,
    });
  }

  /** Asks for all these runs at once, where reading them one by one would load them one by one. */
  requireLoaded(execIds: readonly ExecId[]): void {
    const missing = execIds.filter((execId) => !this.state.loaded.has(execId) && this.state.runs.has(execId));
    if (missing.length > 0) throw new RunNotLoaded(missing);
  }

  /** The root jobnet as this run knows it. */
  jobnetOf(execId: ExecId): Jobnet {
    this.requireOne(execId);
    return this.keptDefinitions.get(execId) ?? this.jobnet(this.run(execId).path);
  }

  graph(execId: ExecId): FlowGraph {
    return flowGraph(this.jobnetOf(execId), this.run(execId).path);
  }

  node({ execId, path }: UnitRef): FlowNode {
    const node = this.graph(execId).get(path);
    if (node) return node;
    throw new YakanError('unit-not-found', {
      en: `The unit ${path} is not part of generation ${execId}.`,
      ja: `ユニット ${path} は世代 ${execId} に含まれていません。`,
    });
  }

  unit({ execId, path }: UnitRef): UnitRun {
    const { path: rootPath, root } = this.run(execId);
    if (path === rootPath) return root;
    return asShownIn(root, this.recordedUnit({ execId, path }));
  }

  /** The units below the root that something has happened to. */
  touchedUnits(execId: ExecId): [UnitPath, UnitRun][] {
    this.requireOne(execId);
    return this.units.of(execId).entries();
  }

  tally({ execId, path }: UnitRef): Tally {
    this.requireOne(execId);
    return this.tallies.of(execId).get(path) ?? NO_TALLY;
  }

  /** What the service is waiting to hear of: its agents' attempts, its timers, and connectors' calls. */
  outstanding(): { dispatches: Dispatch[]; timers: Timer[]; calls: ConnectorCall[] } {
    const { dispatches, timers, calls } = this.state;
    return {
      dispatches: [...dispatches.values()],
      timers: [...timers.values()],
      calls: [...calls.values()].flatMap((byKey) => [...byKey.values()]),
    };
  }

  private requireOne(execId: ExecId): void {
    if (!this.state.loaded.has(execId)) this.requireLoaded([execId]);
  }

  protected recordedUnit({ execId, path }: UnitRef): UnitRun {
    this.requireOne(execId);
    return this.units.of(execId).get(path) ?? UNTOUCHED;
  }
}
