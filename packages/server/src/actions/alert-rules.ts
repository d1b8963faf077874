import { isWithin, type Jp1Event, type Jp1User, type Language } from '@yakan/core-model';
import {
  type Action,
  type ActionRule,
  type ActionState,
  ALERT_OCCASIONS,
  alertRule,
  type LoadedRule,
} from '@yakan/events';
import { TROUBLE_KINDS } from '../troubles/kinds.ts';
import type { ServiceUnit } from '../troubles/trouble.ts';

/** An empty list sets no limit. */
export interface AlertLimits {
  readonly units: readonly ServiceUnit[];
  readonly exceptUnits: readonly ServiceUnit[];
  readonly occasions: readonly string[];
  readonly exceptOccasions: readonly string[];
}

/** Whoever loaded a file or added an alert. Commands run on their behalf. */
export type Owner = Omit<Jp1User, 'host'>;

export interface OwnedRule extends LoadedRule {
  readonly owner: Owner;
  /** Only an alert has them. */
  readonly limits?: AlertLimits;
  /** An alert has none. */
  readonly toldStates?: readonly ActionState[];
}

export const NO_LIMITS: AlertLimits = { units: [], exceptUnits: [], occasions: [], exceptOccasions: [] };

/** What alerts tell of, each with the ID of its event. */
export const OCCASIONS: ReadonlyMap<string, number> = new Map([
  ...ALERT_OCCASIONS,
  ...Object.entries(TROUBLE_KINDS).map(([name, { eventId }]) => [name, eventId] as const),
]);

export function newAlert(name: string, action: Action, language: Language): ActionRule {
  return alertRule(name, action, language, OCCASIONS);
}

/** An alert's conditions are made anew, so that it tells of occasions that were unknown when it was stored. */
export function currentAlert(stored: OwnedRule): OwnedRule {
  const { name, clauses, language = 'en', limits = NO_LIMITS } = stored;
  const action = clauses[0]?.action;
  return action ? { ...stored, ...newAlert(name, action, language), limits } : stored;
}

/** What befalls a jobnet concerns the units in it, too. What concerns no unit passes a limit on units only by name. */
export function isWithinLimits(event: Jp1Event, limits: AlertLimits): boolean {
  const { units, exceptUnits, occasions, exceptOccasions } = limits;
  const occasion = event.attributes['YAKAN_OCCASION'] ?? '';
  const isNamed = occasions.includes(occasion);
  if (exceptOccasions.includes(occasion) || (occasions.length > 0 && !isNamed)) return false;
  const concerned = event.unit ? [event.unit] : (event.affects ?? []);
  if (concerned.length === 0) return units.length === 0 || isNamed;
  return concerned.some(
    (unit) =>
      !exceptUnits.some((limit) => holds(limit, unit)) &&
      (units.length === 0 || units.some((limit) => holds(limit, unit) || holds(unit, limit))),
  );
}

function holds(outer: ServiceUnit, inner: ServiceUnit): boolean {
  return outer.service === inner.service && isWithin(inner.path, outer.path);
}
