import { isJobnet, type Unit } from '@yakan/core-model';
import type { Key } from '../keys/key.ts';
import { UnitValues } from '../keys/unit-values.ts';
import { unquoteValue } from '../syntax/quoting.ts';
import { findKey } from '../units/key-table.ts';
import { splitRuleNumber } from '../values/rule-values.ts';

/** A key, or a key in one schedule rule. */
export interface SettingName {
  readonly key: string;
  readonly rule?: number;
}

/** Two values are the same if their `meaning` is, however they are `written`. A default is not written. */
export interface Value {
  readonly meaning: string;
  readonly written?: string;
}

/** They say where icons are. The children themselves are compared as units. */
const LAYOUT_KEYS = new Set(['el', 'sz']);

/** The repeated keys whose order means nothing. */
const SETS = new Set(['ar', 'eun', 'op', 'cl', 'jpoif', 'evwfr', 'evsfr', 'lftpd', 'lfmks']);

/** What the keys of one unit mean. */
export class Settings {
  private readonly values: UnitValues;

  constructor(
    private readonly unit: Unit,
    private readonly inJobnet: boolean,
  ) {
    this.values = new UnitValues(unit.source);
  }

  /** Of all that is written, in that order and with repeats. */
  names(): SettingName[] {
    return this.unit.source.parameters.flatMap(({ key: name, value }) => {
      const key = findKey(this.unit.kind, name);
      if (!key) return [{ key: name }];
      if (LAYOUT_KEYS.has(name)) return [];
      if (name === 'ni') return [{ key: 'pr' }];
      return [{ key: key.name, rule: key.occurs === 'per-rule' ? splitRuleNumber(value).rule : undefined }];
    });
  }

  valuesOf({ key: name, rule }: SettingName): Value[] {
    const key = findKey(this.unit.kind, name);
    if (!key) return this.lines(name).map((written) => ({ meaning: unquoteValue(written), written }));
    const values = key.occurs === 'repeated' ? this.repeated(key) : this.single(key, rule);
    return [...values, ...this.faulty(key, rule)];
  }

  /** The lines that the typed model passes over as invalid or repeated. Mending one is a difference. */
  private faulty(key: Key, rule?: number): Value[] {
    const used = key.occurs === 'repeated' ? this.values.entries(key) : [this.values.entry(key, rule)];
    const indexes = new Set(used.map((entry) => entry?.index));
    return this.unit.source.parameters.flatMap(({ key: name, value }, index) => {
      if (name !== key.name || indexes.has(index) || unquoteValue(value) === '') return [];
      if (key.occurs === 'per-rule' && splitRuleNumber(value).rule !== rule) return [];
      return [{ meaning: `faulty ${value}`, written: value }];
    });
  }

  private single(key: Key, rule?: number): Value[] {
    const entry = this.values.entry(key, rule);
    const written = entry && this.unit.source.parameters[entry.index]?.value;
    const derived = this.derived(key.name, rule);
    const meaning = derived ? derived.meaning : this.values.get(key, rule);
    if (meaning === undefined) return [];
    return [{ meaning: JSON.stringify(meaning), written: written ?? derived?.written }];
  }

  /** The keys whose absence means something that depends on the rest of the unit. */
  private derived(name: string, rule?: number): { meaning: unknown; written?: string } | undefined {
    const { unit } = this;
    if (name === 'eu' && 'runAs' in unit) return { meaning: unit.runAs };
    if (name === 'rjs' && 'retry' in unit && unit.retry) return { meaning: unit.retry.lowestCode };
    if (/^top\d$/.test(name) && 'transfers' in unit) {
      const transfer = unit.transfers.find(({ number }) => name === `top${number}`);
      return transfer && { meaning: transfer.keep };
    }
    if (!isJobnet(unit)) return undefined;
    const { rules, followsParent } = unit.schedule;
    const inForce = rules.find(({ number }) => number === rule);
    if (name === 'de')
      return { meaning: this.inJobnet ? followsParent : undefined, written: followsParent ? 'y' : 'n' };
    if (name === 'ln') return inForce && { meaning: inForce.parentRule };
    if (name === 'sd' && !unit.schedule.undefined) return { meaning: inForce?.startDate };
    if (name !== 'pr') return undefined;
    const nice = this.lines('ni').at(-1);
    return { meaning: unit.priority, written: nice && `${unit.priority} (ni=${nice})` };
  }

  private repeated(key: Key): Value[] {
    const entries = this.values.entries(key).filter(({ value }) => !this.isOverruled(key.name, value));
    const values = entries.map(({ value, index }) => ({
      meaning: JSON.stringify(value),
      written: this.unit.source.parameters[index]?.value,
    }));
    const by = (part: (meaning: string) => string) => (a: Value, b: Value) =>
      Number(part(a.meaning) > part(b.meaning)) - Number(part(a.meaning) < part(b.meaning));
    if (SETS.has(key.name))
      return [...new Map(values.map((value) => [value.meaning, value])).values()].sort(by((all) => all));
    // Of two variables with one name the later counts, and one that has a `$` may read an earlier one.
    if (key.name === 'env' && !values.some(({ meaning }) => meaning.includes('$')))
      return values.sort(by((meaning) => meaning.slice(0, meaning.indexOf('","value":'))));
    return values;
  }

  /** Of `op` and `cl` for one day, the later line counts. */
  private isOverruled(name: string, day: unknown): boolean {
    if (this.unit.kind !== 'job-group' || (name !== 'op' && name !== 'cl')) return false;
    const { dates, weekdays } = this.unit.calendar;
    const states: ReadonlyMap<unknown, string> =
      typeof day === 'string' ? new Map(Object.entries(weekdays)) : dates;
    return states.get(day) !== (name === 'op' ? 'open' : 'closed');
  }

  private lines(name: string): string[] {
    return this.unit.source.parameters.filter(({ key }) => key === name).map(({ value }) => value);
  }
}

/** The fields of the `unit=` statement, under names that no key has. */
export function headerFields({ source }: Unit): Record<'mode' | 'owner' | 'resource-group', string> {
  return { mode: source.mode, owner: source.owner, 'resource-group': source.resourceGroup };
}
