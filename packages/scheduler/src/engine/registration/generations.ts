import {
  type Day,
  type Deadline,
  hasEnded,
  type Instant,
  isJobnet,
  type Jobnet,
  type Message,
  type UnitPath,
  YakanError,
} from '@yakan/core-model';
import { deadlineAt } from '../../schedule/deadlines.ts';
import { planNested } from '../../schedule/nested-schedule.ts';
import type { Occurrence, Timetable } from '../../schedule/occurrences.ts';
import type { Draft } from '../../state/draft.ts';
import { ancestors, type FlowNode } from '../../state/flow-graph.ts';
import type { Entry } from '../../state/registration.ts';
import {
  type ExecId,
  execIdOf,
  type RegistrationMethod,
  rootRef,
  type Run,
  type UnitRef,
  type UnitRun,
} from '../../state/run.ts';
import type { ServiceView } from '../../state/service-view.ts';
import { watchForDelay } from '../flow/delays.ts';
import { expiryOf, orFault, timetableOf, usableCalendar, zoneOf } from './timetable.ts';

export interface NewRun {
  readonly path: UnitPath;
  readonly method: RegistrationMethod;
  readonly entry: Entry;
  readonly executionDay: Day;
  /** Absent for the generation that stands for "no plan", which has a `reason`. */
  readonly at?: Instant;
  readonly occurrence?: Occurrence;
  readonly standsFor?: Run['standsFor'];
  readonly reason?: Message;
  /** For an execution generation. It has no time-out and no deadlines, since it waits for events. */
  readonly monitor?: ExecId;
}

export function createRun(
  draft: Draft,
  { path, method, entry, executionDay, at, occurrence, standsFor, reason, monitor }: NewRun,
): Run {
  const run: Run = {
    execId: execIdOf(draft.count('execIds')),
    path,
    method,
    registeredBy: entry.user,
    isServiceOwner: entry.isServiceOwner,
    registeredAt: entry.at,
    executionDay,
    numberInDay: at === undefined ? 0 : nextNumberInDay(draft, path, executionDay),
    occurrence,
    standsFor,
    condition: monitor === undefined ? undefined : { monitor, met: {}, isMet: false },
    expiresAt: at === undefined || monitor ? undefined : expiryOf(draft, path, executionDay, at),
    skipIfMissed:
      entry.skipIfMissed || (occurrence !== undefined && isForcedOnClosedDay(draft, path, occurrence)),
    macros: entry.macros,
    root: {
      status: at === undefined ? 'no plan' : 'time-wait',
      scheduledAt: at,
      rule: monitor ? undefined : occurrence?.rule,
      reason,
    },
  };
  draft.addRun(run);
  draft.effects.push({ kind: 'run-created', run });
  planJobnets(draft, run, entry.day);
  draft.visit(rootRef(run));
  draft.runsChanged(path);
  return run;
}

/** Deletes a run that is not running. */
export function discardRun(draft: Draft, run: Run): void {
  if (!hasEnded(run.root.status)) standDownRun(draft, run);
  draft.deleteRun(run);
  draft.wake(run.execId);
  draft.runsChanged(run.path);
}

export function standDownRun(draft: Draft, run: Run): void {
  for (const [path] of draft.touchedUnits(run.execId)) draft.standDown({ execId: run.execId, path });
  draft.standDown(rootRef(run));
}

export function nextNumberInDay(view: ServiceView, path: UnitPath, executionDay: Day): number {
  const sameDay = view.runsOf(path).filter((run) => run.executionDay === executionDay);
  const dropped = view.droppedOn(path, executionDay).at(-1)?.numbers[1] ?? 0;
  return sameDay.reduce((highest, run) => Math.max(highest, run.numberInDay), dropped) + 1;
}

/** Works out which nested jobnets take part in a run that has not started, from when, and all deadlines. */
export function planJobnets(
  draft: Draft,
  run: Run,
  registeredOn: Day,
  only?: (path: UnitPath) => boolean,
): void {
  if (run.root.scheduledAt === undefined) return;
  const timetable = timetableOf(draft, run.path, registeredOn);
  for (const { path, unit, parent } of jobnetNodes(draft, run.execId)) {
    if (only && !only(path)) continue;
    const ref = { execId: run.execId, path };
    if (parent && isJobnet(unit)) {
      const before = draft.unit(ref);
      const part = partInRun(timetable, run.occurrence, path, unit);
      // Most nested jobnets just follow their parent, and need no record.
      if ([part, before].every(({ unscheduled, broken, rule }) => !unscheduled && !broken && !rule)) continue;
      draft.updateUnit(ref, {
        status: part.unscheduled || before.change?.cancelled ? 'no plan' : 'term-wait',
        unscheduled: part.unscheduled,
        broken: part.broken,
        rule: part.rule,
        scheduledAt: (before.change?.movedFrom ? before : part).scheduledAt,
      });
    }
    setDeadlines(draft, ref);
  }
}

function partInRun(
  timetable: Timetable,
  occurrence: Occurrence | undefined,
  path: UnitPath,
  { schedule }: Jobnet,
): Pick<UnitRun, 'unscheduled' | 'broken' | 'rule' | 'scheduledAt'> {
  const plan = orFault(() => planNested(timetable, occurrence, path));
  if (plan instanceof YakanError) return { broken: plan.text };
  if (plan.kind === 'unscheduled') return { unscheduled: plan.reason };
  if (plan.kind === 'own') return { rule: plan.rule.number, scheduledAt: plan.at };
  const [first] = schedule.rules;
  return occurrence && (first?.startDeadline ?? first?.endDeadline) ? { rule: first.number } : {};
}

export function jobnetNodes(view: ServiceView, execId: ExecId): FlowNode[] {
  const below = (node: FlowNode): FlowNode[] => [
    node,
    ...node.children.filter(({ unit }) => isJobnet(unit)).flatMap(below),
  ];
  return below(view.node(rootRef(view.run(execId))));
}

/** Turns the jobnet's `sy` and `ey`, or their temporary changes, into instants. */
export function setDeadlines(draft: Draft, ref: UnitRef): void {
  const run = draft.run(ref.execId);
  const node = draft.node(ref);
  const { rule: number, change, deadlines: before } = draft.unit(ref);
  const rule = isJobnet(node.unit)
    ? node.unit.schedule.rules.find((each) => each.number === number)
    : undefined;
  const root = run.root.scheduledAt ?? draft.now;
  const startOf = (nodes: FlowNode[]): Instant =>
    nodes
      .map(({ path }) => draft.unit({ execId: ref.execId, path }).scheduledAt)
      .reduce<Instant>((latest, at) => (at !== undefined && at > latest ? at : latest), root);

  const dueAt = (deadline: Deadline | 'none' | undefined): Instant | undefined => {
    if (deadline === undefined || deadline === 'none') return undefined;
    const above = [...ancestors(node)];
    return deadlineAt(deadline, {
      day: deadlineDay(run),
      zone: zoneOf(draft, run.path),
      root,
      parent: startOf(above),
      self: startOf([node, ...above]),
    });
  };
  const start = dueAt(change?.startDeadline ?? rule?.startDeadline);
  const end = dueAt(change?.endDeadline ?? rule?.endDeadline);
  if (start !== before?.start || end !== before?.end) draft.updateUnit(ref, { deadlines: { start, end } });
  watchForDelay(draft, ref);
}

/** The day from whose midnight a deadline's time of day counts. */
export function deadlineDay({ occurrence, executionDay }: Run): Day {
  return occurrence?.executionDay === executionDay ? occurrence.ruleDay : executionDay;
}

/** `sh=no` runs on a closed day only if the service is up at the time. */
function isForcedOnClosedDay(view: ServiceView, path: UnitPath, { rule, ruleDay }: Occurrence): boolean {
  const { substitution } = view.jobnet(path).schedule.rules.find(({ number }) => number === rule) ?? {};
  return substitution === 'run-anyway' && usableCalendar(view, path)?.isOpen(ruleDay) === false;
}

/** When a fixed run starts. */
export type Start = Pick<NewRun, 'executionDay' | 'occurrence' | 'standsFor'> & { readonly at: Instant };
