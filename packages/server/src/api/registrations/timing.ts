import { DAY_MS, instant, type UnitPath, wallTimeAt, YakanError } from '@yakan/core-model';
import type { RegistrationTiming, ServiceView } from '@yakan/scheduler';
import { z } from 'zod';
import type { Manager } from '../../manager.ts';
import { day } from '../request-parts.ts';
import { listedRun, listedRunFor } from './listed-run.ts';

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
  z.strictObject({ kind: z.literal('listed'), runs: z.array(listedRun).min(1), futureGenerations }),
]);

export function timingFor(
  view: ServiceView,
  path: UnitPath,
  asked: z.output<typeof timing>,
): RegistrationTiming {
  if (asked.kind !== 'listed') return asked;
  return { ...asked, runs: asked.runs.map((run) => listedRunFor(view, path, run)) };
}

/** Zones have aliases, so it is their clocks that are compared, in each month of the coming year. */
export function requireZone({ rules, clock }: Manager, zone: string): void {
  const samples = Array.from({ length: 12 }, (_, month) => instant(clock.now() + month * 30 * DAY_MS));
  if (samples.every((at) => wallTimeAt(at, zone) === wallTimeAt(at, rules.zone))) return;
  throw new YakanError(
    'bad-setting',
    {
      en: `The registration was made in the time zone ${zone}, but this service runs in ${rules.zone}.`,
      ja: `実行登録のタイムゾーンは ${zone} ですが、このサービスは ${rules.zone} で動作しています。`,
    },
    {
      en: `Start the service with TZ=${zone}, or delete the file's TZ lines to read its times in ${rules.zone}.`,
      ja: `TZ=${zone} でサービスを起動するか、ファイルの TZ 行を削除して時刻を ${rules.zone} のものとして扱ってください。`,
    },
  );
}
