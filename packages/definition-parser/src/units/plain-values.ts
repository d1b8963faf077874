import type { Unit } from '@yakan/core-model';
import { readText } from '../values/value-syntax.ts';
import { findKey } from './key-table.ts';

/**
 * A unit's values by key, in the form that `applyChanges` takes. Given names, it has those keys alone, each
 * with its default where it is not written.
 */
export function plainValues({ kind, source }: Unit, names?: readonly string[]): Record<string, string[]> {
  const values = new Map<string, string[]>(names?.map((name) => [name, []]));
  for (const { key: name, value } of source.parameters) {
    if (!names && !values.has(name)) values.set(name, []);
    values.get(name)?.push(findKey(kind, name)?.syntax.quoted ? (readText(value) ?? value) : value);
  }
  for (const [name, written] of values) {
    const fallback = findKey(kind, name)?.default;
    if (written.length === 0 && fallback !== undefined) written.push(fallback);
  }
  return Object.fromEntries(values);
}
