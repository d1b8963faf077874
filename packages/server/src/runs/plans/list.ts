import { type Day, formatDay, formatInstant, isWithin, type Status, type UnitPath } from '@yakan/core-model';
import { type ExecId, isPending, type LoggedChange, type Run, type ServiceView } from '@yakan/scheduler';
import { serviceOperation } from '../../operation/operation.ts';
import { day, unitSelection } from '../../operation/request-parts.ts';
import { generationsOf, registrationNumber, selectRunTargets } from '../../selection/choose-run.ts';
import { outermost } from '../../selection/outermost.ts';
import { planChangeJson, type PlanChangeJson } from './plan-change.ts';

export interface ListedChange {
  readonly at: string;
  readonly user: string;
  readonly path: UnitPath;
  readonly change: PlanChangeJson;
  /** The number that the generation had when the change was asked of it. Null where there was no run to come. */
  readonly registrationNumber: string | null;
  /** The generation that carries the change now. */
  readonly execId: ExecId;
  readonly executionDate: string;
  readonly status: Status;
  /** That generation has neither started nor been skipped. */
  readonly pending: boolean;
}

interface Found {
  readonly run: Run;
  readonly path: UnitPath;
  readonly logged: LoggedChange;
}

/** The temporary changes to the units and to all that is in them, in the order in which they were made. */
export const listPlanChanges = serviceOperation(
  { name: 'plans/list', need: 'view' },
  { ...unitSelection, /** The first execution date. */ from: day.optional() },
  ({ service }, { unit, select, from }) =>
    service.read((view) => {
      const generations = outermost(selectRunTargets(view, unit, select))
        .map((target) => generationsOf(view, target))
        .flatMap(({ past, coming }) => [...past, ...coming])
        .filter(({ run }) => isFrom(run, from));
      view.requireLoaded(generations.map(({ run }) => run.execId));
      const found = generations.flatMap(({ run, ref }) => changesWithin(view, run, ref.path));
      found.sort((a, b) => a.logged.at - b.logged.at);
      return { service: view.name, changes: found.map((each) => listed(view, each)) };
    }),
).paged({ changes: ({ at, path }) => [at, path] });

function isFrom(run: Run, from: Day | undefined): boolean {
  return from === undefined || run.executionDay >= from;
}

function changesWithin(view: ServiceView, run: Run, top: UnitPath): Found[] {
  return [[run.path, run.root] as const, ...view.touchedUnits(run.execId)]
    .filter(([path]) => isWithin(path, top))
    .flatMap(([path, { changeLog = [] }]) => changeLog.map((logged) => ({ run, path, logged })));
}

function listed(view: ServiceView, { run, path, logged }: Found): ListedChange {
  return {
    at: formatInstant(logged.at, view.rules.zone),
    user: logged.user,
    path,
    change: planChangeJson(logged.change),
    registrationNumber: (logged.askedOf && registrationNumber(logged.askedOf)) ?? null,
    execId: run.execId,
    executionDate: formatDay(run.executionDay),
    status: run.root.status,
    pending: isPending(run),
  };
}
