/** Milliseconds since the epoch. */
export type Instant = number & { readonly brand: 'Instant' };

export const SECOND_MS = 1000;
export const MINUTE_MS = 60 * SECOND_MS;
export const MINUTES_A_DAY = 24 * 60;
export const DAY_MS = MINUTES_A_DAY * MINUTE_MS;

export function instant(epochMs: number): Instant {
  return epochMs as Instant;
}

export function addMinutes(from: Instant, minutes: number): Instant {
  return instant(from + minutes * MINUTE_MS);
}
