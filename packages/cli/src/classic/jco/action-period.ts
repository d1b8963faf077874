import { parseDay } from '@yakan/core-model';

export interface ActionPeriod {
  readonly from?: string;
  readonly to?: string;
}

/** `MM/dd/hh:mm`, `MM/dd/hh`, `MM/dd`, `dd/hh:mm`, `dd` and `hh:mm`. */
const FORMS = [
  /^(?<month>\d\d?)\/(?<day>\d\d?)(?:\/(?<hour>\d\d?)(?::(?<minute>\d\d))?)?$/,
  /^(?<day>\d\d?)(?:\/(?<hour>\d\d?):(?<minute>\d\d))?$/,
  /^(?<hour>\d\d?):(?<minute>\d\d)$/,
];

/** The `-d` of jcashowa: `from,to`, either of which may be left out, or one day, hour or minute. */
export function parseActionPeriod(text: string, today: Date): ActionPeriod | undefined {
  const ends = text.split(',').map((end) => (end.trim() === '' ? {} : spanOf(end.trim(), today)));
  const [first, second] = ends;
  if (ends.length > 2 || ends.includes(undefined)) return undefined;
  return second ? { from: first?.from, to: second.from } : first;
}

/** A month that has not come yet is last year's. */
function spanOf(text: string, today: Date): ActionPeriod | undefined {
  const parts = FORMS.map((form) => form.exec(text)?.groups).find(Boolean);
  if (!parts) return undefined;
  const thisMonth = today.getMonth() + 1;
  const { month = thisMonth, day = today.getDate(), hour, minute } = parts;
  const year = today.getFullYear() - (Number(month) > thisMonth ? 1 : 0);
  const date = [year, month, day].map((part) => String(part).padStart(2, '0')).join('-');
  if (parseDay(date) === undefined || Number(hour) > 23 || Number(minute) > 59) return undefined;
  return { from: `${date} ${hour ?? 0}:${minute ?? '00'}`, to: `${date} ${hour ?? 23}:${minute ?? 59}` };
}
