import { existingDay, SHOWN_DETAILS } from '@yakan/core-model';
import { z } from 'zod';
import { fault } from '../../operation/errors.ts';
import { day, runSelection } from '../../operation/request-parts.ts';
import { timeZone } from '../../operation/time-zone.ts';

/** An end without a day is the first or the last day of the business month. */
const periodEnd = z
  .strictObject({ year: z.int().min(1994).max(2099), month: z.int(), day: z.int().optional() })
  .refine(
    ({ year, month, day = 1 }) => existingDay(year, month, day) !== undefined,
    fault('expected a date that exists', '存在する日付を指定してください'),
  );

const generations = z.discriminatedUnion('kind', [
  /** Generations 1 to `count`. Generation 0 when `count` is 0, or nothing has started yet. */
  z.strictObject({ kind: z.literal('latest'), count: z.union([z.int().min(0), z.literal('all')]) }),
  /** The next one that is scheduled, or else the latest. Only jobnets are listed. */
  z.strictObject({ kind: z.literal('next') }),
  /** What ran or will run on these dates, or the generations with these execution dates. */
  z.strictObject({
    kind: z.enum(['calendar-dates', 'execution-dates']),
    from: periodEnd,
    to: periodEnd.optional(),
  }),
]);

export const listingRequest = {
  ...runSelection,
  /** The latest one unless given. `generation` outranks it. */
  generations: generations.optional(),
  /** Also what the selected jobnets hold. Unlike `select.recursive` it does not open job groups. */
  contents: z.boolean().optional(),
  registeredBy: z.string().optional(),
  /** Leaves out the units that were defined after a generation started. */
  omitAdded: z.boolean().optional(),
  /** The optional members of each unit that are wanted. */
  details: z.array(z.enum(SHOWN_DETAILS)).optional(),
  /** The time zone that times are written in. Absent: the service's. */
  zone: timeZone.optional(),
  /** When the rerun of `rerunEstimate` would start. What is left out is as it is now. */
  rerunAt: z.strictObject({ date: day.optional(), minutes: z.int().min(0).max(2879).optional() }).optional(),
};

export type ListingRequest = z.output<z.ZodObject<typeof listingRequest>>;
export type PeriodRequest = Extract<z.output<typeof generations>, { from: unknown }>;
