/** `2027-05-01 03:00:00`, from an instant of the API, which is in the service's zone already. */
export function toTheSecond(instant: string): string {
  return instant.slice(0, 19).replace('T', ' ');
}

/** `2027-05-01 03:00`. */
export function toTheMinute(instant: string): string {
  return toTheSecond(instant).slice(0, 16);
}
