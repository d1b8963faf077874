import { MINUTES_A_DAY } from '@yakan/core-model';
import { z } from 'zod';
import type { PlanChangeJson } from '../runs/plans/plan-change.ts';
import { DEADLINE_ORIGINS } from './constants.ts';
import {
  callOperation,
  onlyOutcome,
  onRun,
  readService,
  type RunTarget,
  type WebRequest,
} from './endpoint.ts';
import { ParameterError } from './errors.ts';
import { clock, constant, dateTime, integer, required } from './parameters.ts';

const LONGEST_MINUTES = 2 * MINUTES_A_DAY - 1;

async function changePlan(
  request: WebRequest,
  target: RunTarget,
  change: PlanChangeJson,
): Promise<undefined> {
  // The API's clients are shown times in the service's zone, so that is what they mean.
  const { zone } = request.manager.rules;
  onlyOutcome(await callOperation(request, 'plans/change', { ...target, change, zone }));
}

export const changeHold = onRun(
  { holdAttr: constant({ SET: true, RELEASE: false }) },
  (request, target, { holdAttr }) => changePlan(request, target, { hold: holdAttr }),
);

/** `hh:mm`, or what the unit information gives: the minutes of a relative time, and `NONE` for no time. */
const delayTime = z
  .union(
    [
      clock.transform((minutes) => ({ minutes, isClock: true })),
      integer(0, LONGEST_MINUTES).transform((minutes) => ({ minutes, isClock: false })),
      constant({ NONE: undefined }),
    ],
    { error: 'hh:mm' },
  )
  .optional();
const origin = constant({ NOT: 'none', ...DEADLINE_ORIGINS }).optional();

function deadline(
  name: string,
  from: z.output<typeof origin>,
  time: z.output<typeof delayTime>,
  isRoot: boolean,
): PlanChangeJson['startDeadline'] {
  if (time !== undefined) required(from, name);
  if (from === undefined || from === 'none') return from;
  if (isRoot && (from === 'root' || from === 'parent'))
    throw new ParameterError('range', name, 'NOT, ABSOLUTE, OWN');
  const { minutes, isClock } = required(time, `${name}Time`);
  if (from === 'midnight' && !isClock) throw new ParameterError('format', `${name}Time`, 'hh:mm');
  return { from, minutes };
}

export const changeDelayMonitor = onRun(
  {
    delayedStart: origin,
    delayedStartTime: delayTime,
    delayedEnd: origin,
    delayedEndTime: delayTime,
    monitoringJobnet: constant({ NOT: false, TIME_REQUIRED_FOR_EXECUTION: true }).optional(),
    timeRequiredForExecution: integer(1, LONGEST_MINUTES).optional(),
  },
  async (request, target, asked) => {
    const { delayedStart, delayedEnd, monitoringJobnet, timeRequiredForExecution } = asked;
    required(delayedStart ?? delayedEnd ?? monitoringJobnet, 'delayedStart');
    if (timeRequiredForExecution !== undefined) required(monitoringJobnet, 'monitoringJobnet');
    const { service, unit, generation } = target;
    const isRoot = await readService(request, service, (view) => view.run(generation.execId).path === unit);
    return changePlan(request, target, {
      startDeadline: deadline('delayedStart', delayedStart, asked.delayedStartTime, isRoot),
      endDeadline: deadline('delayedEnd', delayedEnd, asked.delayedEndTime, isRoot),
      ...(monitoringJobnet !== undefined && {
        expectedMinutes: monitoringJobnet
          ? required(timeRequiredForExecution, 'timeRequiredForExecution')
          : 'none',
      }),
    });
  },
);

const moving = {
  pushedAhead: constant({ ADD: false, MOVE: true }).optional(),
  changeLower: constant({ NOTSHIFT: false, SHIFT: true }).optional(),
};

export const changeStartTime = onRun(
  {
    ...moving,
    kindTime: z.enum(['ABSOLUTETIME', 'RELATIVETIME']),
    absoluteTime: dateTime.optional(),
    relativeSign: constant({ '+': 1, '-': -1 }).optional(),
    relativeDay: integer(0, 99).optional(),
    relativeTime: clock.optional(),
  },
  (request, target, { pushedAhead: replace, changeLower: withNested, ...asked }) => {
    if (asked.kindTime === 'ABSOLUTETIME') {
      const to = required(asked.absoluteTime, 'absoluteTime');
      return changePlan(request, target, { start: { kind: 'move', ...to, replace, withNested } });
    }
    const by =
      required(asked.relativeSign, 'relativeSign') *
      (required(asked.relativeDay, 'relativeDay') * MINUTES_A_DAY +
        required(asked.relativeTime, 'relativeTime'));
    return changePlan(request, target, { start: { kind: 'shift', minutes: by, replace, withNested } });
  },
);

export const execImmediate = onRun(moving, (request, target, { pushedAhead, changeLower }) =>
  changePlan(request, target, { start: { kind: 'now', replace: pushedAhead, withNested: changeLower } }),
);

export const cancelExecSchedule = onRun({}, (request, target) =>
  changePlan(request, target, { start: { kind: 'cancel' } }),
);

export const restoreChangedSchedule = onRun({}, (request, target) =>
  changePlan(request, target, { start: { kind: 'undo' } }),
);

export const changeExecOrderMethod = onRun(
  { execOrderMethod: constant({ SYNC: true, ASYNC: false }) },
  (request, target, { execOrderMethod }) => changePlan(request, target, { synchronous: execOrderMethod }),
);

export const changeStatus = onRun(
  {
    newStatus: constant({
      NORMAL: 'normal',
      FAIL: 'fail',
      WARNING: 'warning',
      ABNORMAL: 'abnormal',
      BYPASS: 'bypass',
      RETURNCODE: 'exit',
    }).optional(),
    newReturnCode: integer(-(2 ** 31), 2 ** 31 - 1).optional(),
  },
  async (request, target, { newStatus: to, newReturnCode: code }) => {
    required(to ?? code, 'newStatus');
    onlyOutcome(await callOperation(request, 'runs/change-status', { ...target, to, code }));
    return undefined;
  },
);

export const interrupt = onRun({}, async (request, target) => {
  onlyOutcome(await callOperation(request, 'runs/interrupt', target));
  return undefined;
});

export const kill = onRun({}, async (request, target) => {
  onlyOutcome(await callOperation(request, 'runs/kill', target));
  return undefined;
});

export const rerun = onRun(
  {
    rerunMethod: constant({
      TOP: 'top',
      ABNORMAL_JOB: 'abnormal-job',
      ABNORMAL_NEXT: 'abnormal-next',
      ABNORMAL_JOBNET: 'abnormal-jobnet',
      WARNING: 'warning',
      FROM: 'from',
      ONLY: 'only',
      NEXT: 'next',
    }),
    rerunOptions: z.array(z.enum(['HOLD', 'WARNING'])).default([]),
  },
  async (request, target, { rerunMethod: mode, rerunOptions }) => {
    const hold = rerunOptions.includes('HOLD');
    if (hold && mode === 'next') throw new ParameterError('exclusive', 'rerunOptions');
    const excusePredecessors = rerunOptions.includes('WARNING');
    onlyOutcome(await callOperation(request, 'runs/rerun', { ...target, mode, hold, excusePredecessors }));
    return undefined;
  },
);
