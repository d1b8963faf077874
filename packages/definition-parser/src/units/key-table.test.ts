import { describeKeys } from './describe-keys.ts';
import { findKey, KEY_TABLE } from './key-table.ts';

describe('the key table', () => {
  it('has examples and defaults that its own syntax accepts', () => {
    const refused = KEY_TABLE.filter(({ syntax, default: fallback = syntax.example }) =>
      [syntax.example, fallback].some((value) => syntax.parse(value) === undefined),
    );
    expect(refused.map(({ name }) => name)).toEqual([]);
  });

  it('gives a name one meaning on each kind of unit', () => {
    const shadowed = KEY_TABLE.filter((key) => key.kinds.some((kind) => findKey(kind, key.name) !== key));
    expect(shadowed.map(({ name }) => name)).toEqual([]);
  });

  it('describes what works and what is only kept', () => {
    const rows = (key: string) => describeKeys().filter((row) => row.key === key);
    expect(rows('shd')).toMatchObject([
      { types: ['n', 'rm'], syntax: '1 to 31', default: '2', occurs: 'per-rule', support: 'works' },
    ]);
    expect(rows('un')).toMatchObject([{ support: 'works', note: expect.stringContaining('OS user') }]);
    for (const key of ['jty', 'ntlgt', 'pwlt']) {
      expect(rows(key)).toMatchObject([{ support: 'kept' }]);
    }
  });
});
