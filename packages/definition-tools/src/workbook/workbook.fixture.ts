import { childrenOf, type Unit } from '@yakan/core-model';
import { withChildren } from '../../../definition-parser/src/edit/edit-children.ts';
import { findKey } from '../../../definition-parser/src/units/key-table.ts';
import { ELEMENT } from '../../../definition-parser/src/values/name-values.ts';
import { splitRuleNumber } from '../../../definition-parser/src/values/rule-values.ts';

/**
 * All that a trip through a workbook must keep: every parameter, by what it means where it is valid and else
 * as it is written, in order within its key. Icons and relations are sets, and a child without an icon gets one.
 */
export function contentOf(unit: Unit): unknown {
  const children = childrenOf(unit);
  const placed = unit.source.parameters.map(({ key, value }) => key === 'el' && ELEMENT.parse(value)?.name);
  const unplaced = children.filter(({ name }) => !placed.includes(name));
  const { parameters, ...header } = withChildren(unit.source, unplaced);
  const byKey = new Map<string, string[]>();
  for (const { key: name, value: written } of parameters) {
    const key = findKey(unit.kind, name);
    const { rule, value } =
      key?.occurs === 'per-rule' ? splitRuleNumber(written) : { rule: 1, value: written };
    const values = [...(byKey.get(name) ?? []), JSON.stringify([rule, key?.syntax.parse(value) ?? value])];
    byKey.set(name, key?.occurs === 'per-rule' || ['el', 'ar'].includes(name) ? values.sort() : values);
  }
  return { ...header, parameters: Object.fromEntries(byKey), children: children.map(contentOf) };
}
