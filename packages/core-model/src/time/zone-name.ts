// Classic commands check their settings with this, so it does without luxon.
import { posixOffsets } from './posix-zone.ts';

/** Asking Intl is slow, and every request of a command may name its zone. */
const knownNames = new Set<string>();

/** A zone is a name such as `Asia/Tokyo`, or a POSIX rule such as `JST-9`. */
export function isTimeZone(zone: string): boolean {
  return posixOffsets(zone) !== undefined || isZoneName(zone);
}

export function isZoneName(name: string): boolean {
  if (knownNames.has(name.toLowerCase())) return true;
  try {
    new Intl.DateTimeFormat('en', { timeZone: name });
  } catch {
    return false;
  }
  knownNames.add(name.toLowerCase());
  return true;
}
