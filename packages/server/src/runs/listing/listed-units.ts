import {
  childPath,
  childrenOf,
  findChild,
  hasEnded,
  type Instant,
  isJobnet,
  isWithin,
  pathNames,
  type Unit,
  type UnitPath,
} from '@yakan/core-model';
import { addedSinceFailure, appliedRelease, type UnitRun } from '@yakan/scheduler';
import { isSelected } from '../../selection/select-units.ts';
import type { ChosenGeneration } from './choose-generations.ts';
import { conditionUnit } from './condition-state.ts';
import type { Scope } from './targets.ts';

export interface ListedUnit {
  readonly path: UnitPath;
  readonly unit: Unit;
  readonly depth: number;
  readonly state: UnitRun;
  /** A jobnet's earliest start: its own time, or that of the jobnets around it. */
  readonly scheduledAt?: Instant;
  /** It was defined after the generation started, which therefore knows nothing of it. */
  readonly added: boolean;
  /** It is a start condition or one of its event jobs, which are no part of the flow. */
  readonly isCondition?: boolean;
}

/** Whether the engine knows the unit in this generation. */
export function isInFlow({ added, isCondition }: ListedUnit): boolean {
  return !added && isCondition !== true;
}

const ADDED = { en: 'it was defined after this run started', ja: 'この世代の開始後に定義されました' };

/** The units of a generation that a listing shows: those it ran with, deleted ones too, and then those added since. */
export function listedUnits(
  { view, run, path }: ChosenGeneration,
  { descends, only }: Omit<Scope, 'targets'>,
): ListedUnit[] {
  const today = view.jobnet(run.path);
  const root = { path: run.path, depth: 0, state: run.root, scheduledAt: run.root.scheduledAt, added: false };
  // Scripts poll a root jobnet in loops, and that must not load all the units of its run.
  if (path === run.path && !descends)
    return only === 'jobs' || only === 'groups' ? [] : [{ ...root, unit: today }];

  const found: ListedUnit[] = [];
  const wanted = pathNames(path.slice(run.path.length));
  let owed: UnitPath[] | undefined;
  const endOfAdded = (path: UnitPath): UnitRun['status'] =>
    (owed ??= addedSinceFailure(view, run)).some((job) => isWithin(job, path)) ? 'unexec' : 'bypass';
  const visit = (listed: ListedUnit, current: Unit | undefined): void => {
    const step = wanted[listed.depth];
    if (step === undefined && isSelected(view, listed, { only })) found.push(listed);
    if (step === undefined && !descends) return;

    const below = (unit: Unit, added: boolean): void => {
      if (step !== undefined && unit.name !== step) return;
      const child = childPath(listed.path, unit.name);
      const ofCondition = conditionUnit(view, run, child);
      const state: UnitRun = added
        ? { status: hasEnded(listed.state.status) ? endOfAdded(child) : 'no plan', reason: ADDED }
        : (ofCondition?.state ?? view.unit({ execId: run.execId, path: child }));
      visit(
        {
          path: child,
          unit,
          depth: listed.depth + 1,
          state,
          scheduledAt: startOf(unit, state, listed),
          added,
          isCondition: ofCondition !== undefined,
        },
        current && findChild(current, unit.name),
      );
    };
    for (const unit of childrenOf(listed.unit)) below(unit, listed.added);
    for (const unit of current ? childrenOf(current) : [])
      if (!findChild(listed.unit, unit.name)) below(unit, true);
  };

  // What another release defines was never meant for this generation.
  const sameRelease = run.releaseId === appliedRelease(view.releases.get(run.path))?.id;
  visit({ ...root, unit: view.jobnetOf(run.execId) }, sameRelease ? today : undefined);
  return found;
}

function startOf(unit: Unit, state: UnitRun, { scheduledAt: above }: ListedUnit): Instant | undefined {
  const isLeftOut = state.status === 'no plan' || (state.status === 'bypass' && !state.startedAt);
  if (!isJobnet(unit) || isLeftOut || above === undefined) return undefined;
  return state.scheduledAt !== undefined && state.scheduledAt > above ? state.scheduledAt : above;
}
