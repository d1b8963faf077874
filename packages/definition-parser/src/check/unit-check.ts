import type { PatternDialect, Unit, UnitKind, UnitPath } from '@yakan/core-model';
import { excerpt, type Fault } from '../diagnostic.ts';
import type { Key } from '../keys/key.ts';
import type { UnitValues } from '../keys/unit-values.ts';

/** One unit being checked, with its surroundings. */
export interface UnitCheck {
  readonly unit: Unit;
  readonly values: UnitValues;
  readonly path: UnitPath;
  /** The kinds of the units from `/` down to its parent. */
  readonly ancestors: readonly UnitKind[];
  /** As written, even where the unit can hold none. */
  readonly children: readonly Unit[];
  readonly sibling: (name: string) => Unit | undefined;
  /** The site's choice, where it is known and has made one. */
  readonly patternDialect?: PatternDialect;
  /** Reports at a parameter, by its index, or else at the unit. */
  readonly report: (fault: Fault, parameter?: number) => void;
}

/** Reports at the first line of a key. */
export function reportAt({ values, report }: UnitCheck, key: Key, fault: Fault): void {
  report(fault, values.indexOf(key.name));
}

/** The first line of a key, for a message: `jd=mdf`, or the default where there is no line. */
export function statement({ values }: UnitCheck, key: Key): string {
  const written = values.source.parameters[values.indexOf(key.name) ?? -1]?.value;
  return `${key.name}=${excerpt(written ?? key.default ?? '')}`;
}

/** An error unless `needed` is given, which the value of `key` calls for. */
export function requireWith(check: UnitCheck, key: Key, needed: Key): void {
  if (check.values.has(needed)) return;
  const cause = statement(check, key);
  reportAt(check, key, {
    code: 'missing-key',
    message: { en: `${cause} needs ${needed.name}.`, ja: `${cause} には ${needed.name} の指定が必要です。` },
    hint: {
      en: `Add ${needed.name}, for example ${needed.name}=${needed.syntax.example};`,
      ja: `${needed.name} を追加してください。例: ${needed.name}=${needed.syntax.example};`,
    },
  });
}

/** An error at `key`, if it is given, because of the value of `other`. */
export function refuseWith(check: UnitCheck, key: Key, other: Key): void {
  if (!check.values.has(key)) return;
  const [first, second] = [statement(check, key), statement(check, other)];
  reportAt(check, key, {
    code: 'conflicting-keys',
    message: {
      en: `${first} cannot be used with ${second}.`,
      ja: `${second} の場合、${first} は指定できません。`,
    },
    hint: {
      en: `Remove ${key.name}, or change ${other.name}.`,
      ja: `${key.name} を削除するか、${other.name} を変更してください。`,
    },
  });
}

/** An error at `key`, whose number must be `relation` that of `other`. */
export function refuseOrder(check: UnitCheck, key: Key, relation: 'above' | 'at-most', other: Key): void {
  const [first, second] = [statement(check, key), statement(check, other)];
  reportAt(check, key, {
    code: 'conflicting-keys',
    message:
      relation === 'above'
        ? { en: `${first} must be above ${second}.`, ja: `${first} は ${second} より大きくしてください。` }
        : { en: `${first} must not be above ${second}.`, ja: `${first} は ${second} 以下にしてください。` },
  });
}

/** A warning at `key`, if it is given, which does nothing without `condition`. */
export function warnWithout(check: UnitCheck, key: Key, condition: string): void {
  if (!check.values.has(key)) return;
  reportAt(check, key, {
    code: 'ineffective-key',
    message: {
      en: `${key.name} has no effect without ${condition}.`,
      ja: `${key.name} は ${condition} の指定がないため無効です。`,
    },
  });
}

/** A warning unless one of the keys is given. JP1's editor saves such units, so exports have them. */
export function warnUnlessGiven({ unit, values, report }: UnitCheck, ...keys: readonly Key[]): void {
  if (keys.some((key) => values.has(key))) return;
  const names = keys.map(({ name }) => name);
  report({
    code: 'incomplete-unit',
    message: {
      en: `${excerpt(unit.name)} needs ${names.join(' or ')} to do its work.`,
      ja: `${excerpt(unit.name)} には ${names.join(' または ')} の指定が必要です。`,
    },
  });
}
