import {
  DAY_MS,
  instant,
  type Instant,
  instantReaching,
  MINUTE_MS,
  parseDay,
  SECOND_MS,
} from '@yakan/core-model';
import { z } from 'zod';
import { fault, faultIssue } from '../../operation/errors.ts';

/** A day, a minute, a second or a millisecond on the wall clock: the service's, unless an offset is given. */
interface Moment {
  readonly wall: number;
  readonly lengthMs: number;
  readonly offsetMs?: number;
}

const MOMENT =
  /^([\d/-]+)(?:[T ]([0-3]?\d|4[0-7]):([0-5]\d)(?::([0-5]\d)(?:\.(\d{3}))?)?(Z|[+-]\d\d:\d\d)?)?$/;

const moment = z
  .string()
  .transform((text, context): Moment => {
    const [, date = '', hour, minute = 0, second, ms, offset] = MOMENT.exec(text) ?? [];
    const day = parseDay(date);
    if (day === undefined) {
      const en = `expected a time such as 2027-05-01 or "2027-05-01 03:00", not ${JSON.stringify(text)}`;
      context.addIssue(
        faultIssue(
          en,
          `日時は 2027-05-01 や "2027-05-01 03:00" のように指定してください（指定値: ${JSON.stringify(text)}）`,
        ),
      );
      return z.NEVER;
    }
    const minutes = Number(hour ?? 0) * 60 + Number(minute);
    return {
      wall: day * DAY_MS + minutes * MINUTE_MS + Number(second ?? 0) * SECOND_MS + Number(ms ?? 0),
      lengthMs: ms ? 1 : second ? SECOND_MS : hour ? MINUTE_MS : DAY_MS,
      offsetMs: offset === undefined ? undefined : -Date.parse(`1970-01-01T00:00${offset}`),
    };
  })
  .refine(
    ({ offsetMs }) => !Number.isNaN(offsetMs),
    fault('expected an offset such as +09:00', '時差は +09:00 のように指定してください'),
  );

/** Both ends are included: `to: "2027-05-01"` takes in all of that day. */
export const period = { from: moment.optional(), to: moment.optional() };

export function resolvePeriod(
  { from, to }: { readonly from?: Moment; readonly to?: Moment },
  zone: string,
): { readonly from?: Instant; readonly until?: Instant } {
  const reaching = (wall: number, { offsetMs }: Moment): Instant =>
    offsetMs === undefined ? instantReaching(wall, zone) : instant(wall - offsetMs);
  return { from: from && reaching(from.wall, from), until: to && reaching(to.wall + to.lengthMs, to) };
}
