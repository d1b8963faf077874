import { formatClockMinutes, formatDay } from '@yakan/core-model';
import type { PlanChange, StartChange } from '@yakan/scheduler';
import { z } from 'zod';
import { fault } from '../../operation/errors.ts';
import { clockTime, day, monitoringRange, unitPath } from '../../operation/request-parts.ts';

/** A hundred days, either way. */
const LONGEST_SHIFT_MINUTES = 100 * 1440;

const moving = {
  /** Bringing a root jobnet forward adds a run, unless it replaces the planned one. */
  replace: z.boolean().optional(),
  withNested: z.boolean().optional(),
};

const start = z.discriminatedUnion('kind', [
  z
    .strictObject({ kind: z.literal('move'), date: day.optional(), time: clockTime.optional(), ...moving })
    .refine(
      ({ date, time }) => (date ?? time) !== undefined,
      fault('expected date or time', 'date か time を指定してください'),
    ),
  z.strictObject({
    kind: z.literal('shift'),
    minutes: z.int().min(-LONGEST_SHIFT_MINUTES).max(LONGEST_SHIFT_MINUTES),
    ...moving,
  }),
  z.strictObject({ kind: z.literal('now'), ...moving }),
  z.strictObject({
    kind: z.literal('cancel'),
    /** A planned root jobnet's next run does not inherit the temporary changes of this one. */ dropChanges: z
      .boolean()
      .optional(),
  }),
  z.strictObject({ kind: z.literal('undo') }),
]);

const none = z.literal('none');
const deadline = z.strictObject({
  from: z.enum(['midnight', 'root', 'parent', 'self']),
  minutes: z.int().min(0).max(2879),
});

/** One temporary change, as it is asked for and as it is listed. */
export const planChange = z
  .strictObject({
    start: start.transform(toStartChange).optional(),
    hold: z.boolean().optional(),
    priority: z.literal([1, 2, 3, 4, 5, 'none']).optional(),
    startDeadline: deadline.or(none).optional(),
    endDeadline: deadline.or(none).optional(),
    expectedMinutes: z.int().min(1).max(2879).or(none).optional(),
    synchronous: z.boolean().optional(),
    monitoring: monitoringRange.or(none).optional(),
    wait: z.strictObject({ target: unitPath, enabled: z.boolean() }).optional(),
  })
  .refine(
    (change) => Object.keys(change).length > 0,
    fault('expected something to change', '変更する内容を指定してください'),
  );

export type PlanChangeJson = z.input<typeof planChange>;

export function planChangeJson({ start: change, ...settings }: PlanChange): PlanChangeJson {
  return { start: change && startJson(change), ...settings };
}

function toStartChange(asked: z.output<typeof start>): StartChange {
  if (asked.kind === 'cancel' || asked.kind === 'undo') return asked;
  const { replace = false, withNested = false } = asked;
  const move = { kind: 'move', replace, withNested } as const;
  if (asked.kind === 'now') return { ...move, to: 'now' };
  if (asked.kind === 'shift') return { ...move, to: { byMinutes: asked.minutes } };
  return { ...move, to: { day: asked.date, minutes: asked.time } };
}

function startJson(change: StartChange): z.input<typeof start> {
  if (change.kind !== 'move') return change;
  const { to, replace, withNested } = change;
  if (to === 'now') return { kind: 'now', replace, withNested };
  if ('byMinutes' in to) return { kind: 'shift', minutes: to.byMinutes, replace, withNested };
  const date = to.day === undefined ? undefined : formatDay(to.day);
  const time = to.minutes === undefined ? undefined : formatClockMinutes(to.minutes);
  return { kind: 'move', date, time, replace, withNested };
}
