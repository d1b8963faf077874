import { childrenOf, type Parameter, type Unit } from '@yakan/core-model';
import { RELATION } from './values/name-values.ts';

export interface PrintOptions {
  /** Write the `ar` lines in order of their preceding, then their succeeding unit. */
  readonly sortRelations?: boolean;
}

/** The unit and all below it as `ajsprint -a` writes them: what was defined, in the order it was defined. */
export function printUnit(unit: Unit, options: PrintOptions = {}): string {
  const lines: string[] = [];
  const print = (current: Unit, indent: string): void => {
    const { name, mode, owner, resourceGroup, parameters } = current.source;
    lines.push(`${indent}unit=${name},${mode},${owner},${resourceGroup};`, `${indent}{`);
    for (const { key, value } of options.sortRelations ? withRelationsSorted(parameters) : parameters) {
      lines.push(`${indent}\t${key}=${value};`);
    }
    for (const child of childrenOf(current)) print(child, `${indent}\t`);
    lines.push(`${indent}}`);
  };
  print(unit, '');
  return `${lines.join('\n')}\n`;
}

function withRelationsSorted(parameters: readonly Parameter[]): Parameter[] {
  const sorted = parameters
    .filter(({ key }) => key === 'ar')
    .map((parameter) => {
      const relation = RELATION.read(parameter.value);
      return { parameter, order: relation ? `${relation.from}\0${relation.to}` : parameter.value };
    })
    .sort((a, b) => Number(a.order > b.order) - Number(a.order < b.order));
  let next = 0;
  return parameters.map((parameter) => (parameter.key === 'ar' && sorted[next++]?.parameter) || parameter);
}
