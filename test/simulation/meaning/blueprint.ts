/** The simulation's own description of an estate. The model reads this, and the engine the text made from it. */

export const GROUP = '/g';
export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
/** The service runs in Tokyo, which has no daylight saving. */
const ZONE_OFFSET = 9 * HOUR;
/** Monday, 10 May 2027, in days since 1970. */
export const FIRST_DAY = Date.UTC(2027, 4, 10) / DAY;

export interface Part {
  name: string;
  /** What a renamed job was called, and its command still is. */
  firstName?: string;
  kind: 'job' | 'jobnet' | 'judgment' | 'connector';
  /** The names of the siblings that come before it. */
  after: string[];
  children: Part[];
  /** It runs only if its one predecessor, a judgment job, holds. */
  isDependent?: boolean;
  isRecovery?: boolean;
  /** A nested jobnet with a rule of its own. */
  runsEveryOtherDay?: boolean;
  isHeld?: boolean;
  isRetried?: boolean;
  wait?: { targets: string[]; needsAll: boolean; startsWithoutRun: boolean };
  /** A connector's root jobnet. */
  target?: string;
}

export interface Rule {
  firstDay: number;
  everyDays: number;
  minutes: number;
  /** `sh` */
  onClosedDay: 'ca' | 'no' | 'af';
}

export interface Root extends Part {
  rule: Rule;
  /** With a start condition: how many files it waits for, and for how many minutes. */
  condition?: { files: number; minutes: number };
  /** The connector whose target it is. */
  connector?: { path: string; isSynchronous: boolean };
  /** Its operators work with `TZ=UTC`. */
  isInUtc: boolean;
  keys: string[];
}

/** An edit makes a new one, so a run can keep the root jobnet that it started with. */
export interface Blueprint {
  readonly roots: readonly Root[];
  readonly closedDays: readonly number[];
}

/** A part in its surroundings. */
export interface Place {
  readonly part: Part;
  readonly path: string;
  readonly parent?: Place;
  readonly children: Place[];
  /** What must end first. What follows a judgment job also follows its dependent job. */
  readonly before: Place[];
}

const known = new WeakMap<Root, Map<string, Place>>();

export const pathOf = (root: Root): string => `${GROUP}/${root.name}`;
export const rootPathOf = (path: string): string => path.split('/', 3).join('/');

/** By path, with each jobnet before its contents and each unit after its predecessors. */
export function placesOf(root: Root): Map<string, Place> {
  if (known.has(root)) return known.get(root);
  const places = new Map<string, Place>();
  const add = (part: Part, path: string, parent?: Place): void => {
    const named = parent?.children.filter((each) => part.after.includes(each.part.name)) ?? [];
    const dependents = (parent?.children ?? []).filter(
      (each) => each.part.isDependent && named.includes(each.before[0]) && !part.isRecovery,
    );
    const place = { part, path, parent, children: [], before: [...named, ...dependents] };
    places.set(path, place);
    parent?.children.push(place);
    for (const child of part.children) add(child, `${path}/${child.name}`, place);
  };
  add(root, pathOf(root));
  known.set(root, places);
  return places;
}

export const withContents = (place: Place): Place[] => [place, ...place.children.flatMap(withContents)];
export const withJobnets = (place?: Place): Place[] => (place ? [place, ...withJobnets(place.parent)] : []);

export const instantOf = (day: number, minutes: number, root?: Root): number =>
  day * DAY + minutes * MINUTE - (root?.isInUtc ? 0 : ZONE_OFFSET);
export const startOn = (root: Root, day: number): number => instantOf(day, root.rule.minutes, root);
export const zoneOf = (root: Root): string | undefined => (root.isInUtc ? 'UTC' : undefined);
export const dayOf = (at: number): number => Math.floor((at + ZONE_OFFSET) / DAY);
export const dateText = (day: number): string => new Date(day * DAY).toISOString().slice(0, 10);
export const timeText = (minutes: number): string =>
  [Math.floor(minutes / 60), minutes % 60].map((part) => String(part).padStart(2, '0')).join(':');
export const instantText = (at: number): string =>
  new Date(at + ZONE_OFFSET).toISOString().slice(5, 16).replace('T', ' ');

/** The date that the rule names, from which a closed day may have moved the run to this one. */
export const namedDay = ({ rule }: Root, day: number): number =>
  day - ((day - rule.firstDay) % rule.everyDays);

/** Whether the rule gives a run for this execution date. */
export function runsOn({ closedDays }: Blueprint, { rule }: Root, day: number): boolean {
  const isNamed = (each: number): boolean =>
    each >= rule.firstDay && (each - rule.firstDay) % rule.everyDays === 0;
  const isClosed = (each: number): boolean => closedDays.includes(each);
  if (rule.onClosedDay === 'no') return isNamed(day);
  if (isClosed(day)) return false;
  if (isNamed(day)) return true;
  if (rule.onClosedDay === 'ca' || !isClosed(day - 1)) return false;
  return isNamed(day - 1) || (isClosed(day - 2) && isNamed(day - 2));
}
