import { parseClockMinutes, parseDay, resolvePath } from '@yakan/core-model';
import { z } from 'zod';
import { fault, faultIssue } from './errors.ts';

/** A full name, whose last element may hold wildcards where the operation selects units. */
export const unitPath = z
  .string()
  .regex(
    /^\/\P{Cc}*$/u,
    fault('expected a full unit name, starting with /', '/ で始まるユニット完全名を指定してください'),
  )
  .transform((path) => resolvePath(path));

/** `2027-05-01` */
export const day = z.string().transform((text, context) => {
  const parsed = parseDay(text);
  if (parsed === undefined)
    context.addIssue(
      faultIssue(
        `expected a date such as 2027-05-01, not "${text}"`,
        `日付は 2027-05-01 のように指定してください（指定値: "${text}"）`,
      ),
    );
  return parsed ?? z.NEVER;
});

/** `08:30`, counting on to `47:59`. */
export const clockTime = z.string().transform((text, context) => {
  const parsed = parseClockMinutes(text);
  if (parsed === undefined)
    context.addIssue(
      faultIssue(
        `expected a time from 0:00 to 47:59, not "${text}"`,
        `時刻は 0:00〜47:59 で指定してください（指定値: "${text}"）`,
      ),
    );
  return parsed ?? z.NEVER;
});

/** One line of a user's own words. */
export function plainText(maxLength: number): z.ZodString {
  return z
    .string()
    .min(1)
    .max(maxLength)
    .regex(/^\P{Cc}*$/u, fault('expected no control characters', '制御文字は使えません'));
}

/** `-R`; `-E` or `-L`; and `-T`, `-N`, `-J` or `-G`. */
export const selection = z.strictObject({
  recursive: z.boolean().optional(),
  registered: z.boolean().optional(),
  only: z.enum(['root-jobnets', 'jobnets', 'jobs', 'groups']).optional(),
});
export type Selection = z.output<typeof selection>;

/** `:@A100` or `-B`. */
export const generation = z.union([
  z.strictObject({ execId: z.string() }),
  z.strictObject({
    registrationNumber: z
      .string()
      .regex(/^\d{11,12}$/, fault('expected YYYYMMDDNNN', 'YYYYMMDDNNN の形式で指定してください')),
  }),
]);
export type Generation = z.output<typeof generation>;

/** `-X`: whether a name below a planning group leaves out the root jobnet. */
export const autoSelection = z.enum(['yes', 'no', 'auto']);
export type AutoSelection = z.output<typeof autoSelection>;

/** The members of a request that pick units. */
export const unitSelection = { unit: unitPath, select: selection.optional() };

/** The members that pick units within a generation. */
export const runSelection = {
  ...unitSelection,
  generation: generation.optional(),
  autoSelect: autoSelection.optional(),
};

/** How often a start condition may be met, and until when: as `wc` and `wt`. */
export const monitoringRange = z.strictObject({
  count: z.int().min(1).max(999).or(z.literal('unlimited')),
  until: z.union([
    z.strictObject({ kind: z.literal('unlimited') }),
    z.strictObject({ kind: z.enum(['time-of-day', 'minutes']), minutes: z.int().min(0).max(2879) }),
  ]),
});
