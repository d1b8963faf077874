import { childrenOf, type Parameter, type Relation, type Unit } from '@yakan/core-model';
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

/** Orders relations by their preceding, then their succeeding unit. */
export function byEnds(a: Pick<Relation, 'from' | 'to'>, b: Pick<Relation, 'from' | 'to'>): number {
  const [first, second] = a.from === b.from ? [a.to, b.to] : [a.from, b.from];
  return Number(first > second) - Number(first < second);
}

function withRelationsSorted(parameters: readonly Parameter[]): Parameter[] {
  const sorted = parameters
    .filter(({ key }) => key === 'ar')
    .map((parameter) => ({
      parameter,
      ...(RELATION.parse(parameter.value) ?? { from: parameter.value, to: '' }),
    }))
    .sort(byEnds);
  let next = 0;
  return parameters.map((parameter) => (parameter.key === 'ar' && sorted[next++]?.parameter) || parameter);
}
