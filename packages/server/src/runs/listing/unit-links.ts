import { findUnit, type OtherService, type UnitPath } from '@yakan/core-model';
import {
  candidatesFor,
  orderControlOf,
  pairedRun,
  waitConditionGate,
  waitConditionOf,
  waitTargets,
} from '@yakan/scheduler';
import type { Visibility } from '../../access/visibility.ts';
import type { ChosenGeneration } from './choose-generations.ts';
import { isInFlow, type ListedUnit } from './listed-units.ts';
import type { ShownConnection, ShownWait } from './records.ts';

export function waitOf(
  { view, run }: ChosenGeneration,
  listed: ListedUnit,
  visibility: Visibility,
): ShownWait | null {
  const { path, state } = listed;
  const ref = { execId: run.execId, path };
  const condition = isInFlow(listed) ? waitConditionOf(view, ref) : undefined;
  if (!condition) return null;
  return {
    met: waitConditionGate(view, ref, state.status) === undefined,
    method: condition.method,
    startWithoutGeneration: condition.startWithoutGeneration,
    startWhenUnmonitored: condition.startWhenUnmonitored,
    onAbnormalExecution: condition.onAbnormalExecution,
    targets: waitTargets(view, ref, condition).map(({ target, met, manual, found: awaited }) => {
      const found = awaited && visibility.sees(awaited.path) ? awaited : undefined;
      return {
        path: target,
        // The run that was waited for may since have been deleted, or rerun.
        met: met || (state.waitMet === true && condition.method === 'and'),
        manual,
        execId: found?.execId ?? null,
        status: found?.status ?? null,
        comment: found ? (findUnit(view.definitions, found.path)?.comment ?? '') : null,
      };
    }),
  };
}

export function connectionOf(
  { view, run, number }: ChosenGeneration,
  { path, unit, depth, state }: ListedUnit,
): ShownConnection | null {
  const towards = (
    other: UnitPath | undefined,
    elsewhere: OtherService | undefined,
  ): Omit<ShownConnection, 'synchronous'> => {
    // Until the two have met, the partner can be told only within one service.
    const pairing =
      other && !elsewhere && number !== undefined
        ? pairedRun(view, candidatesFor(view.definitions, other), run)
        : undefined;
    return {
      path: other ?? null,
      execId: state.connectedTo ?? (pairing?.kind === 'run' ? pairing.run.execId : null),
      host: elsewhere ? (elsewhere.host ?? view.rules.hostName) : null,
      service: elsewhere ? (elsewhere.service ?? view.name) : null,
    };
  };
  if (unit.kind === 'connector') return { ...towards(unit.target, unit.elsewhere), synchronous: null };
  const control = depth === 0 ? orderControlOf(view.definitions, path) : undefined;
  if (!control) return null;
  return {
    ...towards(control.connector, control.elsewhere),
    synchronous: state.change?.synchronous ?? control.synchronous,
  };
}
