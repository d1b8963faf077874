import type {
  Connector,
  Day,
  DayState,
  GroupCalendar,
  JobGroup,
  Jobnet,
  ManagerUnit,
  OrderControl,
  OtherService,
  Priority,
  Relation,
  StartCondition,
  Unit,
  Weekday,
} from '@yakan/core-model';
import { FLOW_KEYS } from '../keys/common-keys.ts';
import {
  CONNECTION_KEYS,
  GROUP_KEYS,
  JOBNET_KEYS,
  MANAGER_KEYS,
  START_CONDITION_KEYS,
} from '../keys/container-keys.ts';
import type { UnitValues } from '../keys/unit-values.ts';
import { unitBase, waitCondition } from './build-base.ts';
import { buildSchedule } from './build-schedule.ts';

export function buildJobGroup(values: UnitValues, children: readonly Unit[]): JobGroup {
  return {
    kind: 'job-group',
    ...unitBase(values),
    planning: values.get(GROUP_KEYS.gty) === 'planning',
    calendar: calendar(values),
    orderControl: orderControl(values),
    children,
  };
}

export function buildJobnet(kind: Jobnet['kind'], values: UnitValues, children: readonly Unit[]): Jobnet {
  const timeoutDays = values.get(JOBNET_KEYS.cd);
  return {
    kind,
    ...unitBase(values),
    hold: values.get(JOBNET_KEYS.ha),
    wait: waitCondition(values),
    agent: values.get(FLOW_KEYS.ex),
    priority: jobnetPriority(values),
    expectedMinutes: values.get(JOBNET_KEYS.fd),
    children,
    relations: relations(values),
    schedule: buildSchedule(values),
    keptGenerations: values.get(JOBNET_KEYS.rg),
    multiSchedule: values.get(JOBNET_KEYS.ms) === 'mlt',
    concurrent: values.get(JOBNET_KEYS.mp),
    timeoutDays: timeoutDays === 'service' ? undefined : timeoutDays,
    orderControl: orderControl(values),
    remoteManager: values.get(JOBNET_KEYS.rh),
  };
}

export function buildStartCondition(values: UnitValues, children: readonly Unit[]): StartCondition {
  return {
    kind: 'start-condition',
    ...unitBase(values),
    children,
    method: values.get(START_CONDITION_KEYS.cond),
    whileMonitoring: values.get(START_CONDITION_KEYS.mcs),
    keepsWaitingGenerations: values.get(START_CONDITION_KEYS.cgs),
    afterAbnormal: values.get(START_CONDITION_KEYS.ab),
  };
}

export function buildConnector(values: UnitValues): Connector {
  return {
    kind: 'connector',
    ...unitBase(values),
    target: values.get(CONNECTION_KEYS.ncr),
    elsewhere: otherService(values),
  };
}

export function buildManagerUnit(kind: ManagerUnit['kind'], values: UnitValues): ManagerUnit {
  return { kind, ...unitBase(values), host: values.get(MANAGER_KEYS.mh), unit: values.get(MANAGER_KEYS.mu) };
}

/** Where a day is given as both open and closed, the later line counts. */
function calendar(values: UnitValues): GroupCalendar {
  const dates = new Map<Day, DayState>();
  const weekdays: Partial<Record<Weekday, DayState>> = {};
  const lines = [
    ...values.entries(GROUP_KEYS.op).map((entry) => ({ ...entry, state: 'open' as const })),
    ...values.entries(GROUP_KEYS.cl).map((entry) => ({ ...entry, state: 'closed' as const })),
  ];
  for (const { value, state } of lines.sort((a, b) => a.index - b.index)) {
    if (typeof value === 'string') weekdays[value] = state;
    else dates.set(value, state);
  }
  return {
    dates,
    weekdays,
    baseDay: values.get(GROUP_KEYS.sdd),
    baseMonth: values.get(GROUP_KEYS.md),
    baseTime: values.get(GROUP_KEYS.stt),
  };
}

/** A relation that is written twice is one relation. */
function relations(values: UnitValues): Relation[] {
  const all = values.all(JOBNET_KEYS.ar);
  return [...new Map(all.map((relation) => [`${relation.from}/${relation.to}`, relation])).values()];
}

function jobnetPriority(values: UnitValues): Priority | undefined {
  const given = [...values.entries(FLOW_KEYS.pr), ...values.entries(JOBNET_KEYS.ni)];
  return given.sort((a, b) => a.index - b.index).at(-1)?.value;
}

function orderControl(values: UnitValues): OrderControl | undefined {
  if (!values.get(CONNECTION_KEYS.ncl)) return undefined;
  return {
    connector: values.get(CONNECTION_KEYS.ncn),
    synchronous: values.get(CONNECTION_KEYS.ncs),
    elsewhere: otherService(values),
  };
}

function otherService(values: UnitValues): OtherService | undefined {
  if (!values.get(CONNECTION_KEYS.ncex)) return undefined;
  return { host: values.get(CONNECTION_KEYS.nchn), service: values.get(CONNECTION_KEYS.ncsv) };
}
