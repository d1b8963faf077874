import {
  DEFAULT_SCHEDULER_EVENTS,
  type EventLevel,
  formatDay,
  leafName,
  type NewEvent,
  parentPath,
  type SchedulerEventClass,
  SEVERITIES,
  type UnitPath,
} from '@yakan/core-model';
import { epochSeconds } from '@yakan/events';
import {
  type Effect,
  LOG_TYPES,
  type LogEntry,
  type Occasion,
  type Run,
  type ServiceState,
} from '@yakan/scheduler';

type Issue = readonly [id: number, SchedulerEventClass, EventLevel, occurrence: string, words: string];

/** The IDs are JP1's. Its severities and occurrences are not all documented, so most are Yakan's choice. */
// prettier-ignore
const ISSUES: Readonly<Record<Occasion, Issue | undefined>> = {
  'service-started':      [0x4100, 'service',  'information', 'START',     'Scheduler service started'],
  'service-stopped':      [0x4101, 'service',  'information', 'END',       'Scheduler service stopped'],
  'manager-lost':         [0x4130, 'service',  'error',       'EXCEPTION', 'The manager of the scheduler service ended abnormally'],
  'jobnet-started':       [0x4102, 'start',    'information', 'START',     'The jobnet started'],
  'jobnet-normal':        [0x4103, 'normal',   'information', 'END',       'The jobnet ended normally'],
  'jobnet-abnormal':      [0x4104, 'abnormal', 'error',       'END',       'The jobnet ended abnormally'],
  'job-started':          [0x4105, 'start',    'information', 'START',     'The job started'],
  'job-normal':           [0x4106, 'normal',   'information', 'END',       'The job ended normally'],
  'job-abnormal':         [0x4107, 'abnormal', 'error',       'END',       'The job ended abnormally'],
  'jobnet-warning':       [0x4108, 'warning',  'warning',     'END',       'The jobnet ended with a warning'],
  'job-warning':          [0x4109, 'warning',  'warning',     'END',       'The job ended with a warning'],
  'jobnet-held':          [0x4120, 'hold',     'information', 'PAUSE',     'The jobnet is held'],
  'job-held':             [0x4121, 'hold',     'information', 'PAUSE',     'The job is held'],
  'jobnet-start-delayed': [0x4122, 'delay',    'warning',     'LATESTART', 'The jobnet is late in starting'],
  'jobnet-end-delayed':   [0x4123, 'delay',    'warning',     'LATEEND',   'The jobnet is late in ending'],
  'jobnet-queued':        [0x4124, 'hold',     'information', 'NOTICE',    'The jobnet waits for an earlier run to end'],
  'job-end-delayed':      [0x4127, 'delay',    'warning',     'LATEEND',   'The job is late in ending'],
  'jobnet-shutdown':      [0x4131, 'abnormal', 'error',       'EXCEPTION', 'The jobnet was shut down'],
  'monitoring-started':   [0x4140, 'start',    'information', 'START',     'Monitoring of the start condition began'],
  'monitoring-ended':     [0x4141, 'normal',   'information', 'END',       'Monitoring of the start condition ended'],
  'monitoring-closed':    [0x4141, 'abnormal', 'error',       'END',       'Monitoring of the start condition was closed'],
  'jobnet-skipped':       [0x4142, 'skip',     'error',       'EXCEPTION', 'The jobnet was skipped'],
  'monitoring-queued':    [0x4145, 'hold',     'information', 'NOTICE',    'The jobnet waits for an earlier monitoring to end'],
  // JP1 has no such event, so this ID is Yakan's own.
  'jobnet-unplanned':     [0x41f0, 'skip',     'warning',     'NOTICE',    'The jobnet has no next run'],
  'logging-started':      undefined,
  'logging-ended':        undefined,
  'sign-in-refused':      undefined,
  'jobnet-wait-met':      undefined,
  'job-wait-met':         undefined,
  'registrations-erased': undefined,
  'jobnet-cancelled':     undefined,
  'jobnet-released':      undefined,
  'job-retried':          undefined,
};

const SERVICE_OBJECT = 'JP1/AJS2 - Manager Scheduler service';
const DETAIL_VERSION = 1;

/** The events of one step, in order: those that its jobs sent, and those that its log entries call for. */
export function eventsOfStep(state: ServiceState, effects: readonly Effect[]): NewEvent[] {
  const wanted: readonly SchedulerEventClass[] = state.rules.issuedEvents ?? DEFAULT_SCHEDULER_EVENTS;
  return effects.flatMap((effect) => {
    if (effect.kind !== 'event' && effect.kind !== 'log') return [];
    const origin = { service: state.name, attempts: effect.attempts };
    if (effect.kind === 'event') return { ...effect.event, origin };
    const issue = ISSUES[effect.entry.occasion];
    if (!issue || !wanted.includes(issue[1])) return [];
    return { ...eventOf(state, effect.entry, issue, runOf(state, effects, effect.entry)), origin };
  });
}

function eventOf(state: ServiceState, entry: LogEntry, issue: Issue, run: Run | undefined): NewEvent {
  const [id, , level, occurrence, words] = issue;
  const { name: service } = state;
  const { occasion, at, path, execId, status, code, agent, reason } = entry;
  const root = run?.path ?? path;
  const unit = path === root ? run?.root : state.units.get(execId ?? '')?.get(path ?? '');
  const type = path === undefined ? 'SERVICE' : occasion.startsWith('job-') ? 'JOB' : 'JOBNET';
  const name = path === undefined ? service : `${service}:${path}`;
  const facts = present({
    name: execId ? `${name}:${execId}` : name,
    status,
    code,
    host: agent,
    reason: reason?.en,
  });
  const told =
    path === undefined ? [service] : Object.entries(facts).map(([label, value]) => `${label}: ${value}`);
  const object = path === undefined ? SERVICE_OBJECT : name;
  // For a service JP1 names three folders, which Yakan does not have. Its layout for units is not documented.
  const details = path === undefined ? ['-', '-', '-', service] : [name, execId, status, code, agent];
  return {
    id,
    issuedAt: at,
    source: { host: state.rules.hostName },
    message: `${LOG_TYPES[occasion][1]} ${words}. (${told.join(', ')})`,
    detail: [DETAIL_VERSION, epochSeconds(at), ...details].map((each) => each ?? '-').join(' '),
    unit: path === undefined ? undefined : { service, path },
    attributes: present({
      SEVERITY: SEVERITIES[level],
      USER_NAME: run?.registeredBy,
      PRODUCT_NAME: '/HITACHI/JP1/AJS2',
      OBJECT_TYPE: type,
      OBJECT_NAME: object,
      ROOT_OBJECT_TYPE: root ? 'JOBNET' : type,
      ROOT_OBJECT_NAME: root ? `${service}:${root}` : object,
      OBJECT_ID: name,
      OCCURRENCE: occurrence,
      START_TIME: unit?.startedAt && epochSeconds(unit.startedAt),
      END_TIME: occurrence === 'END' ? epochSeconds(at) : undefined,
      RESULT_CODE: code,
      ...(path && root && { ...nameParts(service, root, path), A3: entry.execId }),
      YAKAN_OCCASION: occasion,
      YAKAN_EXECUTION_DATE: entry.executionDay === undefined ? undefined : formatDay(entry.executionDay),
      YAKAN_STATUS: status,
      YAKAN_INHERITED: entry.inherited ? 'yes' : undefined,
      YAKAN_ATTEMPT: unit?.attempts?.at(-1)?.id,
      YAKAN_REASON: reason?.en,
      YAKAN_REASON_JA: reason?.ja,
    }),
  };
}

/** Retention may delete a run in the very step that ends it. */
function runOf(state: ServiceState, effects: readonly Effect[], { execId = '' }: LogEntry): Run | undefined {
  return (
    state.runs.get(execId) ??
    effects.flatMap((effect) =>
      effect.kind === 'run-ended' && effect.run.execId === execId ? effect.run : [],
    )[0]
  );
}

function nameParts(service: string, root: UnitPath, path: UnitPath): Record<string, string | undefined> {
  return {
    A0: `${service}:${parentPath(root)}`,
    A1: leafName(root),
    A2: path === root ? undefined : path.slice(root.length + 1),
  };
}

function present(values: Record<string, string | number | undefined>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(values).flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)]])),
  );
}
