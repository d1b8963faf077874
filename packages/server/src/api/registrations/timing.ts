import {
  calendarDayOf,
  childPath,
  DAY_MS,
  leafName,
  MINUTE_MS,
  type UnitPath,
  wallTimeAt,
  YakanError,
} from '@yakan/core-model';
import type { ListedRun, RegistrationTiming, ServiceView } from '@yakan/scheduler';
import { z } from 'zod';
import { clockTime, day } from '../request-parts.ts';

const start = z
  .strictObject({ date: day, time: clockTime })
  .transform(({ date, time }) => ({ day: date, minutes: time }));

const listedRun = z.strictObject({
  /** The root jobnet's own name, where the list is meant for one jobnet alone. */
  name: z.string().optional(),
  /** Absent: now. */
  start: start.optional(),
  hold: z.boolean().optional(),
  units: z
    .array(
      z.strictObject({
        /** From the root jobnet down: `sub/job`. */
        name: z.string().regex(/^[^/]+(\/[^/]+)*$/, 'expected a name below the root jobnet, such as sub/job'),
        start: z.union([start, z.literal('none')]).optional(),
        hold: z.boolean().optional(),
      }),
    )
    .optional(),
});

/** A run with its times, as the API takes and gives it. */
export type ListedRunJson = z.input<typeof listedRun>;

export const period = z
  .strictObject({ from: day, to: day })
  .refine(({ from, to }) => from <= to, 'the period ends before it begins');

const futureGenerations = z.int().min(1).max(99).optional();

export const timing = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('immediate') }),
  z.strictObject({ kind: z.literal('planned') }),
  z
    .strictObject({ kind: z.literal('fixed'), period: period.optional(), futureGenerations })
    .refine((fixed) => fixed.period ?? fixed.futureGenerations, 'expected period or futureGenerations'),
  z.strictObject({ kind: z.literal('listed'), runs: z.array(listedRun).min(1) }),
]);

export function timingFor(
  view: ServiceView,
  path: UnitPath,
  asked: z.output<typeof timing>,
): RegistrationTiming {
  return asked.kind === 'listed'
    ? { ...asked, runs: asked.runs.map((run) => runFor(view, path, run)) }
    : asked;
}

function runFor(
  view: ServiceView,
  root: UnitPath,
  { name, start, hold, units }: z.output<typeof listedRun>,
): ListedRun {
  if (name !== undefined && name !== leafName(root)) {
    throw new YakanError('bad-argument', {
      en: `The schedule is that of a jobnet named ${name}, not of ${root}.`,
      ja: `予定情報は ${root} ではなく、ジョブネット ${name} のものです。`,
    });
  }
  const {
    now,
    rules: { zone },
  } = view;
  return {
    ...(start ?? {
      day: calendarDayOf(now, zone),
      minutes: Math.floor((wallTimeAt(now, zone) % DAY_MS) / MINUTE_MS),
    }),
    hold,
    units: units?.map(({ name: below, ...unit }) => ({ ...unit, path: childPath(root, below) })),
  };
}
