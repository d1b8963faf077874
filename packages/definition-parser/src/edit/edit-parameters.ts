import type { Parameter, UnitSource } from '@yakan/core-model';
import type { Key } from '../keys/key.ts';
import { COMMAND_KEYS } from '../keys/standard-job-keys.ts';
import { UnitValues } from '../keys/unit-values.ts';
import { findKey } from '../units/key-table.ts';
import { ELEMENT, RELATION } from '../values/name-values.ts';
import { splitRuleNumber } from '../values/rule-values.ts';

/**
 * Sets a parameter to a value written as in a file, so text goes through `quoteValue`. It takes the place
 * of the line that says the same thing: the one of that key, of that rule (`st=2,08:00`), of that
 * variable, child or pair of units, or of that value for another repeatable key. Nothing is checked here:
 * rebuild the unit and give it to `checkUnit`.
 */
export function setParameter(source: UnitSource, name: string, value: string): UnitSource {
  const isReplaced = sameSubject(source, name, value);
  const first = source.parameters.findIndex(isReplaced);
  const parameters = source.parameters.filter((parameter) => !isReplaced(parameter));
  const lastOfKey = parameters.findLastIndex(({ key }) => key === name);
  const at = first >= 0 ? first : lastOfKey >= 0 ? lastOfKey + 1 : parameters.length;
  return { ...source, parameters: parameters.toSpliced(at, 0, { key: name, value }) };
}

/** Removes every line of a key, or only that of one rule, or the one that setting `value` would replace. */
export function removeParameter(
  source: UnitSource,
  name: string,
  only?: { readonly rule: number } | { readonly value: string },
): UnitSource {
  const value = only && ('rule' in only ? `${only.rule},` : only.value);
  const isRemoved = sameSubject(source, name, value);
  return { ...source, parameters: source.parameters.filter((parameter) => !isRemoved(parameter)) };
}

function sameSubject(source: UnitSource, name: string, value?: string): (parameter: Parameter) => boolean {
  const key = findKey(new UnitValues(source).kind, name);
  const names = [name, key?.name, key?.alias];
  if (!key || value === undefined) return (parameter) => names.includes(parameter.key);
  const subject = subjectOf(key, value);
  return (parameter) => names.includes(parameter.key) && subjectOf(key, parameter.value) === subject;
}

/** What tells the lines of one key apart, however they are spelt. */
function subjectOf(key: Key, value: string): string | number | undefined {
  if (key.occurs === undefined) return undefined;
  if (key.occurs === 'per-rule') return splitRuleNumber(value).rule;
  switch (key.name) {
    case 'el':
      return ELEMENT.parse(value)?.name ?? value;
    case 'env':
      return COMMAND_KEYS.env.syntax.parse(value)?.name ?? value;
    case 'ar': {
      const relation = RELATION.parse(value);
      return relation ? `${relation.from}/${relation.to}` : value;
    }
    default:
      return JSON.stringify(key.syntax.parse(value) ?? value);
  }
}
