import { type Instant, type Period, type Slices, type UnitPath } from '@yakan/core-model';
import type { Input } from '../engine/input.ts';
import { comingOccurrences, simulatedRuns } from '../engine/registration/simulated-runs.ts';
import { businessDayAt, zoneOf } from '../engine/registration/timetable.ts';
import { step } from '../engine/step.ts';
import { forkPlans } from '../rehearsal/fork.ts';
import { dateInputs } from '../schedule/date-inputs.ts';
import { applyChanges } from '../state/changes.ts';
import { ancestors } from '../state/flow-graph.ts';
import { type ExecId, isPending, type Run } from '../state/run.ts';
import { ServiceView } from '../state/service-view.ts';
import type { Start } from './date-changes.ts';

/** By jobnet, in the order in which they were asked for. */
type Starts = readonly (readonly Start[])[];

/**
 * Gives a function for the starts that a service has ahead for a root jobnet, or for jobnets within it.
 *
 * While runs are overdue or a release is booked, they are taken from a fork one after another, and the engine makes each
 * next one. From there on, plans that are alike have the same runs to make, which are worked out once: a site has
 * thousands of jobnets, and few schedules.
 */
export function comingStarts(
  period: Period,
  begun: ReadonlySet<ExecId>,
): (service: ServiceView, root: UnitPath, paths: readonly UnitPath[]) => Slices<Starts> {
  const known = new Map<string, Starts>();
  return function* (service, root, paths) {
    const state = forkPlans(service, [root]);
    const today = businessDayAt(service, root, service.now);
    const made = new Map<ExecId, Starts>();
    let view = new ServiceView(state, service.now);
    const take = (input: Input, at: Instant): void => {
      applyChanges(state, step(state, input, at).changes);
      view = new ServiceView(state, at);
    };

    for (;;) {
      const release = view.releases.get(root)?.find(({ jobnet }) => jobnet);
      const runs = view.runsOf(root).filter((run) => isStart(run) && !begun.has(run.execId));
      const current = runs.filter(({ root }) => (root.scheduledAt ?? 0) < (release?.at ?? Infinity));
      for (const run of current) made.set(run.execId, startsIn(view, run, paths));
      const isPassed = ({ executionDay, root }: Run): boolean =>
        release ? executionDay <= period.last : (root.scheduledAt ?? 0) <= view.now;
      const passed = current.filter((run) => isPending(run) && isPassed(run));
      if (passed.length > 0)
        take({ kind: 'leave', path: root, scope: passed.map(({ execId }) => execId) }, view.now);
      else if (release)
        take({ kind: 'timer', timer: { kind: 'release', path: root, dueAt: release.at } }, release.at);
      else break;
      yield;
    }

    const key = planKey(view, root, paths);
    const later = known.get(key) ?? stillToMake(view, root, paths, period);
    known.set(key, later);
    // Last night's execution date may still have a run to come.
    const isInPeriod = ({ executionDay }: Start): boolean =>
      executionDay <= period.last && (executionDay >= period.first || period.first <= today);
    return paths.map((_, index) =>
      [...made.values(), later]
        .flatMap((starts) => starts[index] ?? [])
        .filter(isInPeriod)
        .sort((a, b) => a.at - b.at),
    );
  };
}

/** Those that a start condition triggers have no time of their own. */
export function isStart({ root, condition }: Run): boolean {
  return root.scheduledAt !== undefined && root.status !== 'exec-deffer' && !condition;
}

function startsIn(
  view: ServiceView,
  { execId, executionDay, root }: Run,
  paths: readonly UnitPath[],
): Starts {
  return paths.map((path) => {
    const node = view.graph(execId).get(path);
    if (!node || root.scheduledAt === undefined) return [];
    const line = [node, ...ancestors(node)].map((each) => view.unit({ execId, path: each.path }));
    if (line.some(({ status, broken }) => status === 'no plan' || status === 'bypass' || broken)) return [];
    const own = line[0]?.scheduledAt ?? root.scheduledAt;
    return [{ executionDay, at: own > root.scheduledAt ? own : root.scheduledAt }];
  });
}

function stillToMake(view: ServiceView, root: UnitPath, paths: readonly UnitPath[], period: Period): Starts {
  if (paths.every((path) => path === root))
    return [Array.from(comingOccurrences(view, root, period), ({ occurrence }) => occurrence)];
  const all = Array.from(simulatedRuns(view, root, period), (each) => startsIn(each.view, each.run, paths));
  return paths.map((_, index) => all.flatMap((starts) => starts[index] ?? []));
}

/** Equal for plans that have the same runs to make, whoever registered them and when. */
function planKey(view: ServiceView, root: UnitPath, paths: readonly UnitPath[]): string {
  const plan = view.registrations.get(root)?.plan;
  const { days = [], earlier = [] } = view.occurrenceRecords.get(root) ?? {};
  const today = businessDayAt(view, root, view.now);
  return JSON.stringify([
    zoneOf(view, root),
    days,
    earlier.filter(([, last]) => last >= today),
    plan && {
      ...plan,
      nextRun: null,
      since: null,
      entry: { ...plan.entry, user: null, at: null, macros: null },
    },
    view.runsOf(root).flatMap((run) => (isPending(run) ? [run.occurrence] : [])),
    paths.map((path) => [path.slice(root.length), ...dateInputs(view.definitions, path).values()]),
  ]);
}
