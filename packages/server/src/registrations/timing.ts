import type { UnitPath } from '@yakan/core-model';
import { type RegistrationTiming, type ServiceView, zoneOf } from '@yakan/scheduler';
import { z } from 'zod';
import { fault } from '../operation/errors.ts';
import { day } from '../operation/request-parts.ts';
import { listedRun, listedRunFor } from './listed-run.ts';

export const period = z
  .strictObject({ from: day, to: day })
  .refine(
    ({ from, to }) => from <= to,
    fault('the period ends before it begins', '期間の終了が開始より前です'),
  );

const futureGenerations = z.int().min(1).max(99).optional();

export const timing = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('immediate') }),
  z.strictObject({
    kind: z.literal('planned'),
    /** Runs that were added or moved by hand. */ runs: z.array(listedRun).optional(),
  }),
  z
    .strictObject({ kind: z.literal('fixed'), period: period.optional(), futureGenerations })
    .refine(
      (fixed) => fixed.period ?? fixed.futureGenerations,
      fault('expected period or futureGenerations', 'period か futureGenerations を指定してください'),
    ),
  z.strictObject({ kind: z.literal('listed'), runs: z.array(listedRun).min(1), futureGenerations }),
]);

export function timingFor(
  view: ServiceView,
  path: UnitPath,
  asked: z.output<typeof timing>,
  zone = zoneOf(view, path),
): RegistrationTiming {
  if (asked.kind === 'immediate' || asked.kind === 'fixed') return asked;
  return { ...asked, runs: (asked.runs ?? []).map((run) => listedRunFor(view, path, run, zone)) };
}
