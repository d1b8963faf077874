import { formatDay, formatInstant, instant } from '@yakan/core-model';
import type { KnownOccurrence, SettledOccurrence } from '@yakan/scheduler';
import { z } from 'zod';
import { day } from '../operation/request-parts.ts';

export const isoInstant = z.iso.datetime({ offset: true }).transform((text) => instant(Date.parse(text)));

const members = {
  executionDate: day,
  rule: z.int().min(0).max(144),
  /** When the rules had it start. */
  at: isoInstant,
  origin: z.string().max(64).optional(),
};

export const savedOccurrence = z
  .strictObject(members)
  .transform(({ executionDate, ...rest }): KnownOccurrence => ({ executionDay: executionDate, ...rest }));

export const settledOccurrence = z
  .strictObject({ ...members, fate: z.enum(['started', 'skipped', 'cancelled']) })
  .transform(({ executionDate, ...rest }): SettledOccurrence => ({ executionDay: executionDate, ...rest }));

export type OccurrenceJson = z.input<typeof savedOccurrence>;
export type SettledJson = z.input<typeof settledOccurrence>;

export function occurrenceJson(
  { executionDay, rule, at, origin }: KnownOccurrence,
  zone: string,
): OccurrenceJson {
  return { executionDate: formatDay(executionDay), rule, at: formatInstant(at, zone), origin };
}
