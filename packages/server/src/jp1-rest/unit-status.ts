import {
  type Deadline,
  formatClockMinutes,
  formatInstant,
  type Instant,
  isJobnet,
  LOCAL_AGENT,
  pathNames,
  type UnitPath,
} from '@yakan/core-model';
import { ancestors, type Run, type ServiceView, type UnitRun, waitConditionGate } from '@yakan/scheduler';
import type { ChosenGeneration } from '../runs/listing/choose-generations.ts';
import { conditionUnit } from '../runs/listing/condition-state.ts';
import { isInFlow, type ListedUnit, listedUnits } from '../runs/listing/listed-units.ts';
import { connectionOf } from '../runs/listing/unit-links.ts';
import { DEADLINE_ORIGINS, delayFlags, HOLDS, STATUSES, yesOrNo } from './constants.ts';

/** A unit within one run. */
export interface Generation extends ListedUnit {
  readonly run: Run;
}

/** Nothing if the run does not know the unit, which was defined later. */
export function generationOf(view: ServiceView, run: Run, path: UnitPath): Generation | undefined {
  const ref = { execId: run.execId, path };
  const unit = path === run.path ? view.jobnet(path) : view.graph(run.execId).get(path)?.unit;
  const placed = { run, path, depth: pathNames(path.slice(run.path.length)).length, added: false };
  if (unit) return { ...placed, unit, state: view.unit(ref) };
  const ofCondition = conditionUnit(view, run, path);
  return ofCondition && { ...placed, ...ofCondition, isCondition: true };
}

export function asChosen(view: ServiceView, { run, path }: Generation): ChosenGeneration {
  return { view, run, path, number: 0, target: { path, candidates: [{ root: run.path, path }] } };
}

/** Whole seconds, and empty for none. */
export function webTime({ rules }: Pick<ServiceView, 'rules'>, at: Instant | undefined): string {
  return at === undefined ? '' : formatInstant(at, rules.zone).replace(/\.\d+/, '');
}

export function execHostOf({ rules }: ServiceView, { attempts }: UnitRun): string {
  const host = attempts?.at(-1)?.host ?? '';
  return host === LOCAL_AGENT ? rules.hostName : host;
}

export function holdAttrOf({ unit, state }: Generation): string {
  if (state.change?.hold !== undefined) return state.change.hold ? 'HOLD' : 'RELEASE';
  return 'hold' in unit ? HOLDS[unit.hold] : 'NO';
}

export function unitStatusObject(view: ServiceView, generation: Generation): object {
  const { run, path, unit, state } = generation;
  const chosen = asChosen(view, generation);
  const [listed] = isJobnet(unit) ? listedUnits(chosen, { descends: false, only: undefined }) : [];
  const hasWait = isInFlow(generation) && 'hold' in unit && unit.wait !== undefined;
  return {
    unitName: path,
    simpleUnitName: unit.name,
    execID: run.execId,
    execHost: execHostOf(view, state),
    status: STATUSES[state.status],
    schStartTime: webTime(view, listed?.scheduledAt),
    startTime: webTime(view, state.startedAt),
    reStartTime: webTime(view, state.rerunAt),
    endTime: webTime(view, state.endedAt),
    registerTime: webTime(view, run.registeredAt),
    startDelayTime: webTime(view, state.deadlines?.start),
    endDelayTime: webTime(view, state.deadlines?.end),
    ...delayFlags(state.delays ?? []),
    changeType: changeTypeOf(view, generation),
    holdAttr: holdAttrOf(generation),
    jobNumber: state.attempts?.at(-1)?.jobNumber ?? -1,
    retCode: state.code?.toString() ?? '',
    ...delaySettings(generation),
    waiting: hasWait
      ? yesOrNo(waitConditionGate(view, { execId: run.execId, path }, state.status) !== undefined)
      : 'NO',
    ...connectionMembers(chosen, generation),
  };
}

function changeTypeOf(view: ServiceView, { run, path, unit, state }: Generation): string {
  const lastMove = ({ changeLog }: UnitRun): { withNested: boolean } | undefined => {
    const start = changeLog?.findLast(({ change }) => change.start)?.change.start;
    return start?.kind === 'move' ? start : undefined;
  };
  if (state.change?.cancelled) return 'CANCEL';
  if (state.change?.movedFrom) return 'TIME';
  // A run that was added by bringing another forward was moved from nowhere.
  if (path === run.path) return !run.occurrence && lastMove(state) ? 'TIME' : 'NO';
  if (!isJobnet(unit) || state.scheduledAt === undefined) return 'NO';
  const { execId } = run;
  const above = [...ancestors(view.node({ execId, path }))].map((node) =>
    view.unit({ execId, path: node.path }),
  );
  return above.some((each) => lastMove(each)?.withNested) ? 'MOVEMENT' : 'NO';
}

function delaySettings({ unit, state: { change, rule: number } }: Generation): object {
  const rule = isJobnet(unit) ? unit.schedule.rules.find((each) => each.number === number) : undefined;
  const members = (deadline: Deadline | 'none' | undefined): [origin: string, time: string] => {
    if (deadline === undefined || deadline === 'none') return [isJobnet(unit) ? 'NOT' : 'NONE', 'NONE'];
    const { from, minutes } = deadline;
    const [origin = ''] = Object.entries(DEADLINE_ORIGINS).find(([, each]) => each === from) ?? [];
    return [origin, from === 'midnight' ? formatClockMinutes(minutes) : String(minutes)];
  };
  const [delayedStart, delayedStartTime] = members(change?.startDeadline ?? rule?.startDeadline);
  const [delayedEnd, delayedEndTime] = members(change?.endDeadline ?? rule?.endDeadline);
  const expected = change?.expectedMinutes ?? ('hold' in unit ? unit.expectedMinutes : undefined);
  const isTimed = typeof expected === 'number';
  return {
    delayedStart,
    delayedStartTime,
    delayedEnd,
    delayedEndTime,
    monitoringJobnet: `TIME_REQUIRED_FOR_EXECUTION_${yesOrNo(isTimed)}`,
    timeRequiredForExecution: isTimed ? String(expected) : '',
  };
}

/** A connector's other end is its destination, and a root jobnet's is its source. */
function connectionMembers(chosen: ChosenGeneration, generation: Generation): object {
  const connection = connectionOf(chosen, generation);
  const isConnector = generation.unit.kind === 'connector';
  const end = (side: string, other: typeof connection): object => ({
    [`${side}HostName`]: other?.host ?? '',
    [`${side}ServiceName`]: other?.service ?? '',
    [`${side}UnitName`]: other?.path ?? '',
    [`${side}ExecID`]: other?.execId ?? '',
  });
  const synchronous = connection?.synchronous ?? undefined;
  return {
    execOrderMethod: synchronous === undefined ? 'NONE' : synchronous ? 'SYNC' : 'ASYNC',
    ...end('dest', isConnector ? connection : null),
    ...end('src', isConnector ? null : connection),
  };
}
