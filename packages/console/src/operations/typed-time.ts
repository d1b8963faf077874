import { formatClockMinutes, MINUTES_A_DAY, parseClockMinutes } from '@yakan/core-model';

/** Minutes from the midnight of the execution date. */
export interface Night {
  readonly planned: number;
  readonly now: number;
}

/**
 * Reads `4:30`, `0430` or the same in full width, as `04:30`. Beside a plan, it is `28:30` where that is
 * nearer to it, and the run is planned after midnight or 04:30 has passed.
 */
export function typedTime(text: string, night?: Night): string | undefined {
  const [, hours, minutes] = /^(\d\d?):?(\d\d)$/.exec(text.normalize('NFKC').trim()) ?? [];
  const time = parseClockMinutes(`${hours}:${minutes}`);
  if (time === undefined) return undefined;
  const later = time + MINUTES_A_DAY;
  const meansLater =
    night !== undefined &&
    time < MINUTES_A_DAY &&
    later - night.planned < night.planned - time &&
    (night.planned >= MINUTES_A_DAY || time < night.now);
  return formatClockMinutes(meansLater ? later : time);
}
