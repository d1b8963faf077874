/** A limit for part of each day, in minutes from midnight. It may pass midnight; equal ends mean all day. */
export interface Band {
  readonly from: number;
  readonly to: number;
  readonly maxJobs: number;
}

export const DEFAULT_MAX_JOBS = 5;

export function allDay(maxJobs: number): Band[] {
  return [{ from: 0, to: 0, maxJobs }];
}

/** Where bands overlap the later one counts, and outside them all nothing starts. */
export function limitAt(bands: readonly Band[], minuteOfDay: number): number {
  const covers = ({ from, to }: Band): boolean =>
    from < to ? from <= minuteOfDay && minuteOfDay < to : from <= minuteOfDay || minuteOfDay < to;
  return bands.findLast(covers)?.maxJobs ?? 0;
}
