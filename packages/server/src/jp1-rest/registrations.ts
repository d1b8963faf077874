import { z } from 'zod';
import type { Api } from '../api.ts';
import { callOperation, onlyOutcome, onUnit, type Target, type WebRequest } from './endpoint.ts';
import { ParameterError, type ParameterFault } from './errors.ts';
import { clock, constant, date, dateTime, flag, given, integer, required } from './parameters.ts';

type Registration = Omit<Api['registrations/enter']['request'], 'unit'>;

/** Whether a run whose time has passed is left out. */
const skips = constant({ IMMEDIATE: false, NEXTTIME: true });

const macro = z.strictObject({
  name: z
    .string()
    .max(62)
    .refine((name) => /^AJS2[A-Z\d._]+$/.test(name), 'character' satisfies ParameterFault),
  value: z.string().max(255).nullish(),
});

const common = { holding: flag.optional(), macro: z.array(macro).max(32).optional() };

/** Gives the execution ID of the first run. */
async function enter(
  request: WebRequest,
  target: Target,
  { holding, macro: macros }: z.output<z.ZodObject<typeof common>>,
  registration: Registration,
): Promise<string> {
  const outcomes = await callOperation(request, 'registrations/enter', {
    ...target,
    ...registration,
    holdFirst: holding,
    macros: macros && Object.fromEntries(macros.map(({ name, value }) => [name, value ?? ''])),
  });
  return onlyOutcome(outcomes)?.execIds[0] ?? '';
}

export const registerPlannedExec = onUnit(
  { ...common, passedDaemonStarts: skips, passedRegForExe: skips },
  async (request, target, asked) => {
    await enter(request, target, asked, {
      timing: { kind: 'planned' },
      skipIfMissed: asked.passedDaemonStarts,
      skipPast: asked.passedRegForExe,
    });
    return undefined;
  },
);

export const registerFixedExec = onUnit(
  {
    ...common,
    fixedScheduleFrom: date.optional(),
    fixedScheduleTo: date.optional(),
    futureGeneration: integer(1, 99).optional(),
    startTime: dateTime.optional(),
    passedDaemonStarts: skips.optional(),
    passedRegForExe: skips.optional(),
  },
  async (request, target, asked) => {
    const { fixedScheduleFrom: from, fixedScheduleTo: to, futureGeneration, startTime } = asked;
    const options = { skipIfMissed: asked.passedDaemonStarts, skipPast: asked.passedRegForExe };
    if (startTime) {
      if (from ?? to ?? futureGeneration) throw new ParameterError('exclusive', 'startTime');
      const timing = { kind: 'listed' as const, runs: [{ start: startTime }] };
      return { execID: await enter(request, target, asked, { ...options, timing }) };
    }
    const period =
      (from ?? to) !== undefined || futureGeneration === undefined
        ? { from: required(from, 'fixedScheduleFrom'), to: required(to, 'fixedScheduleTo') }
        : undefined;
    if (period && period.from > period.to) throw new ParameterError('range', 'fixedScheduleTo');
    const timing = { kind: 'fixed', period, futureGenerations: futureGeneration } as const;
    await enter(request, target, asked, { ...options, timing });
    return undefined;
  },
);

const startCondition = z.strictObject({
  times: integer(0, 999).default(0),
  periodType: constant({
    ABSOLUTE: 'time-of-day',
    RELATIVE: 'minutes',
    NO: 'unlimited',
    UNLIMITED: 'unlimited',
  }).default('unlimited'),
  period: clock.optional(),
});

function monitoringOf(asked: z.output<typeof startCondition>): Registration['monitoring'] {
  const { times, periodType: kind, period } = asked;
  const count = times === 0 ? 'unlimited' : times;
  if (kind === 'unlimited') return { count, until: { kind } };
  const minutes = required(period, 'startCondition.period');
  if (kind === 'minutes' && minutes === 0)
    throw new ParameterError('range', 'startCondition.period', '>= 00:01');
  return { count, until: { kind, minutes } };
}

export const registerImmediateExec = onUnit(
  { ...common, startCondition: z.preprocess(given, startCondition).optional() },
  async (request, target, asked) => ({
    execID: await enter(request, target, asked, {
      timing: { kind: 'immediate' },
      monitoring: asked.startCondition && monitoringOf(asked.startCondition),
    }),
  }),
);

export const cancelRegistration = onUnit(
  {
    dateType: constant({ CALENDAR_DATE: 'calendar-date', EXECUTION_DATE: 'execution-date' }).optional(),
    begin: date.optional(),
    end: date.optional(),
  },
  async (request, target, { dateType, begin, end }) => {
    const period = (dateType ?? begin ?? end) !== undefined && {
      by: required(dateType, 'dateType'),
      from: required(begin, 'begin'),
      to: required(end, 'end'),
    };
    if (period && period.from > period.to) throw new ParameterError('range', 'end');
    const scope = period ? ({ kind: 'period', ...period } as const) : ({ kind: 'all' } as const);
    onlyOutcome(await callOperation(request, 'registrations/leave', { ...target, scope }));
    return undefined;
  },
);
