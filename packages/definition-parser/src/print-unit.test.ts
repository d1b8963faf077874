import { type Parameter, type Unit, UNIT_TYPES, unitType } from '@yakan/core-model';
import fc from 'fast-check';
import { job, parse, unit, valid } from './definition.fixture.ts';
import { buildUnit, printUnit, quoteValue, unquoteValue } from './index.ts';
import type { Key } from './keys/key.ts';
import { CONTAINERS } from './keys/kind-sets.ts';
import { KEY_TABLE } from './units/key-table.ts';

const TYPES = Object.values(UNIT_TYPES).flatMap((row) => [
  row.normal[0],
  ...('recovery' in row ? [row.recovery[0]] : []),
]);
const awkwardText = fc.string({
  unit: fc.constantFrom(...'"#;{}\\,=: \t\n\u3000aソ髙①〜𠮷', '/*', '*/', '#"', 'unit=x;', '";\n'),
});
const name = fc.string({ unit: fc.constantFrom(...'ab1#+@-_{}=*表ｱ'), minLength: 1 });

function parameter(key: Key): fc.Arbitrary<Parameter> {
  const { example, quoted } = key.syntax;
  const value = awkwardText.map((text) =>
    quoted ? quoteValue(text) : example.replace(/"[^"]*"/, () => quoteValue(text)),
  );
  const rule = key.occurs === 'per-rule' ? fc.constantFrom('', '1,', '144,') : fc.constant('');
  return fc.tuple(rule, value).map((parts) => ({ key: key.name, value: parts.join('') }));
}

function anyUnit(depth: number): fc.Arbitrary<Unit> {
  return fc.constantFrom(...TYPES, ...(depth > 0 ? Array<string>(30).fill('n') : [])).chain((type) => {
    const { kind } = unitType(type)!;
    const keys = KEY_TABLE.filter((key) => key.name !== 'ty' && key.kinds.includes(kind));
    const unknown = awkwardText.map((text) => ({ key: 'zz', value: `a:${quoteValue(text)}` }));
    return fc
      .record({
        name,
        mode: fc.constantFrom('', '4000'),
        owner: fc.constantFrom('', 'jp1admin'),
        resourceGroup: fc.constantFrom('', 'SALES'),
        parameters: fc.array(fc.oneof(unknown, ...keys.map(parameter))),
        children:
          depth > 0 && CONTAINERS.includes(kind)
            ? fc.array(anyUnit(depth - 1), { maxLength: 4 })
            : fc.constant([]),
      })
      .map(({ children, parameters, ...header }) =>
        buildUnit({ ...header, parameters: [{ key: 'ty', value: type }, ...parameters] }, children),
      );
  });
}

describe('printUnit', () => {
  it('writes one statement a line, with tabs, in the order of definition', () => {
    expect(printUnit(valid('unit=n,,me;{cm="a#"";ty=n;zz=1;unit=j;{ty=j;}}'))).toBe(
      'unit=n,,me,;\n{\n\tcm="a#"";\n\tty=n;\n\tzz=1;\n\tunit=j,,,;\n\t{\n\t\tty=j;\n\t}\n}\n',
    );
  });

  it('sorts relations on request, leaving other lines in place', () => {
    const net = valid(
      unit('n', 'n', 'ar=(f=b,t=c);rg=2;ar=(f=a,t=c);ar=(f=a,t=b);', job('a'), job('b'), job('c')),
    );
    expect(printUnit(net, { sortRelations: true })).toContain(
      '\tar=(f=a,t=b);\n\trg=2;\n\tar=(f=a,t=c);\n\tar=(f=b,t=c);\n',
    );
  });

  it('is undone by parsing, for any unit', () => {
    fc.assert(
      fc.property(anyUnit(2), (original) => {
        expect(parse(printUnit(original)).units).toEqual([original]);
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  it('carries any text through a quoted value', () => {
    fc.assert(
      fc.property(awkwardText, (text) => {
        expect(unquoteValue(quoteValue(text))).toBe(text);
        expect(valid(unit('n', 'n', `cm=${quoteValue(text)};`)).comment ?? '').toBe(text);
      }),
      { seed: 2 },
    );
  });
});
