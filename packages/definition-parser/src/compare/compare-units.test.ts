import { childrenOf, rootGroup, walkUnits } from '@yakan/core-model';
import fc from 'fast-check';
import { layOut } from '../../../definition-tools/src/diagram/lay-out.ts';
import { job, parse, unit, valid } from '../definition.fixture.ts';
import { findUnits, type UnitQuery } from '../search/find-units.ts';
import { compareTrees } from './compare-units.ts';

const tree = (text: string) => rootGroup(parse(text).units);
const PLACES = {
  job: (keys: string) => unit('n', 'n', '', job('x', keys)),
  root: (keys: string) => unit('n', 'n', keys, job('a'), job('b'), job('c')),
  nested: (keys: string) => unit('n', 'n', '', unit('x', 'n', keys)),
  group: (keys: string) => unit('g', 'g', keys),
};

describe('comparing by meaning', () => {
  it.each([
    ['job', 'tho=4;wth=1;', 'wth=01; tho = 4 ;', ''],
    ['job', '', 'tho=0;jd=cod;ha=n;eu=ent;cm="";', ''],
    ['job', 'un=batch;', 'un="batch";', ''],
    ['job', 'env="A=1";env="B=2";', 'env="B=2";env="A=1";', ''],
    ['job', 'env="A=1";env="A=2";', 'env="A=2";env="A=1";', 'env'],
    ['job', 'abr=y;tho=4;', 'abr=y;tho=4;rjs=5;', ''],
    ['job', '', 'zz=1;', 'zz'],
    ['job', 'zz=1;', 'zz=2;', 'zz'],
    ['job', 'tho=many;', '', 'tho'],
    ['root', 'sd=1,2027/05/01;st=1,09:00;', 'st=9:00;sd=2027/5/1;sh=ca;shd=1,2;sz=20x20;', ''],
    ['root', 'ar=(f=a,t=b);ar=(f=b,t=c,seq);', 'ar=(f=b,t=c);ar=(f=a,t=b,seq);', ''],
    ['root', 'pr=3;', 'ni=0;', ''],
    ['root', 'pr=3;ni=20;', 'ni=20;pr=3;', 'pr'],
    ['root', '', 'sd=1,en;de=y;', ''],
    ['root', 'sd=1,en;', 'sd=1,en;sd=2,en;', 'sd'],
    ['root', '', 'sd=0,ud;', 'sd'],
    ['nested', '', 'sd=en;', 'de'],
    ['nested', 'sd=2,en;', 'sd=2,en;ln=2,2;de=n;', ''],
    ['group', 'cl=su;cl=2027/05/03;', 'cl=2027/5/3;cl=su;', ''],
    ['group', 'op=su;cl=su;', 'cl=su;op=su;', 'cl op'],
    ['group', '', 'stt=00:00;', 'stt'],
  ] as const)('of a %s: %s and %s differ in "%s"', (place, before, after, keys) => {
    const differences = compareTrees(tree(PLACES[place](before)), tree(PLACES[place](after)));
    expect(differences.flatMap((each) => each.keys.map(({ key }) => key)).join(' ')).toBe(keys);
  });

  it('lists of a repeated key only what differs, and of an added unit what is not a default', () => {
    const [before, after] = [
      unit('g', 'g', 'cl=sa;cl=su;'),
      unit('g', 'g', 'cl=su;cl=mo;', unit('n', 'n', 'rg=1;mp=y;')),
    ];
    expect(compareTrees(tree(before), tree(after.replace('g,,,', 'g,,me,')))).toEqual([
      {
        path: '/g',
        type: 'g',
        change: 'changed',
        keys: [
          { key: 'owner', before: [], after: ['me'] },
          { key: 'cl', before: ['sa'], after: ['mo'] },
        ],
      },
      { path: '/g/n', type: 'n', change: 'added', keys: [{ key: 'mp', before: [], after: ['y'] }] },
    ]);
  });
});

describe('finding', () => {
  const root = tree(
    unit(
      'net',
      'n',
      'ex="db1";',
      job('load', 'ex="db10";ha=y;'),
      job('a.b', 'prm="/in/X";'),
      unit('w', 'flwj'),
    ),
  );
  const find = (query: UnitQuery) =>
    [...findUnits(walkUnits(root, '/'), query)].map(({ path }) => path).join(' ');

  it.each<[UnitQuery, string]>([
    [{ keys: [{ key: 'ex' }] }, '/net /net/load'],
    [{ keys: [{ key: 'ex', value: '^db1$' }] }, '/net'],
    [{ keys: [{ key: 'ha', value: 'n' }], types: ['j'] }, '/net/a.b'],
    [{ types: ['job'] }, '/net/load /net/a.b /net/w'],
    [{ text: '/in/x', ignoreCase: true }, '/net/a.b'],
    [{ text: 'load' }, '/net/load'],
    [{ name: '.', literal: true }, '/net/a.b'],
  ])('%j gives %s', (query, paths) => expect(find(query)).toBe(paths));

  it('refuses a bad pattern or type', () => {
    expect(() => find({ name: '(' })).toThrow('not a regular expression');
    expect(() => find({ types: ['jobs'] })).toThrow('not a unit type');
  });
});

describe('layout', () => {
  const flow = (count: number, pairs: readonly (readonly [number, number])[]) =>
    valid(
      unit(
        'n',
        'n',
        pairs.map(([a, b]) => `ar=(f=j${a},t=j${b});`).join(''),
        ...Array.from({ length: count }, (_, at) => job(`j${at}`)),
      ),
    );

  it('follows the icons, without the empty rows and columns', () => {
    const text = unit('n', 'n', '', job('a'), job('b'))
      .replace('a,j,+0+0', 'a,j,+880+48')
      .replace('b,j,+0+0', 'b,j,+80+528');
    const { positions, boxes } = layOut(valid(text));
    expect(positions).toBe('defined');
    expect(boxes).toMatchObject([
      { name: 'a', x: 256, y: 16 },
      { name: 'b', x: 32, y: 96 },
    ]);
  });

  it('gives every unit a place of its own, with lines that point right and cross no box', () => {
    const pairs = fc.array(
      fc.tuple(fc.nat(11), fc.nat(11)).filter(([a, b]) => a < b),
      { maxLength: 20 },
    );
    fc.assert(
      fc.property(pairs, (relations) => {
        const { boxes, lines } = layOut(flow(12, relations));
        expect(new Set(boxes.map(({ x, y }) => `${x} ${y}`)).size).toBe(12);
        const crossing = lines.filter(({ points }) =>
          points.slice(1).some((b, at) => {
            const a = points[at];
            return boxes.some(
              ({ x, y, width, height }) =>
                Math.max(a.x, b.x) > x &&
                Math.min(a.x, b.x) < x + width &&
                Math.max(a.y, b.y) > y &&
                Math.min(a.y, b.y) < y + height,
            );
          }),
        );
        expect(crossing).toEqual([]);
        expect(lines.filter(({ points }) => points[0].x >= points.at(-1)!.x)).toEqual([]);
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  it('keeps a chain of 2,000 jobs on one row', () => {
    const chain = flow(
      2000,
      Array.from({ length: 1999 }, (_, at) => [at, at + 1] as const),
    );
    expect(layOut(chain).boxes.filter(({ row }) => row === 0)).toHaveLength(childrenOf(chain).length);
  });
});
