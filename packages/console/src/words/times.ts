import { DAY_MS, durationText, formatWallTime, instant, type Language } from '@yakan/core-model';
import { useMemo } from 'react';
import { managerTime } from '../api/manager-time.ts';
import { useSession } from '../api/session.ts';
import { useLanguage } from './language.ts';

/** ISO 8601, or epoch milliseconds. */
type Time = string | number;

/** Times in the service's zone, whatever the browser's is. */
export interface Times {
  /** `2027-05-01` */
  readonly date: (at: Time) => string;
  /** `03:05` */
  readonly clock: (at: Time) => string;
  /** The same on an execution date, after whose midnight it counts on: `25:30`. */
  readonly clockOn: (date: string, at: Time) => string;
  /** `03:05` today, and with its day otherwise. */
  readonly short: (at: Time) => string;
  /** The same with seconds. */
  readonly exact: (at: Time) => string;
  /** `2027-05-01 03:05:09` */
  readonly full: (at: Time) => string;
  /** A date such as `2027-05-01`, with its weekday. */
  readonly day: (date: string) => string;
  readonly duration: (ms: number) => string;
}

export function useTimes(): Times {
  const { zone } = useSession();
  const language = useLanguage();
  return useMemo(() => timesIn(zone, language), [zone, language]);
}

function timesIn(timeZone: string, language: Language): Times {
  const month = language === 'ja' ? 'numeric' : 'short';
  const weekday = new Intl.DateTimeFormat(language, {
    timeZone: 'UTC',
    month,
    day: 'numeric',
    weekday: 'short',
  });
  const monthDay = new Intl.DateTimeFormat(language, { timeZone: 'UTC', month, day: 'numeric' });
  // Intl knows no zone that is given as a POSIX rule.
  const full = (at: Time): string => formatWallTime(instant(new Date(at).getTime()), timeZone);
  const date = (at: Time): string => full(at).slice(0, 10);
  const dayUnlessToday = (at: Time): string =>
    date(at) === date(managerTime()) ? '' : `${monthDay.format(new Date(date(at)))} `;
  return {
    full,
    date,
    clock: (at) => full(at).slice(11, 16),
    clockOn(day, at) {
      const daysOn = Math.max(0, (Date.parse(date(at)) - Date.parse(day)) / DAY_MS);
      return String(Number(full(at).slice(11, 13)) + daysOn * 24).padStart(2, '0') + full(at).slice(13, 16);
    },
    short: (at) => dayUnlessToday(at) + full(at).slice(11, 16),
    exact: (at) => dayUnlessToday(at) + full(at).slice(11),
    day: (text) => weekday.format(new Date(text)),
    duration: (ms) => durationText(ms, language),
  };
}
