import { job, parse, unit } from '../definition.fixture.ts';
import { applyChanges, takesKey } from './apply-changes.ts';
import type { KeyChange } from './key-change.ts';

const defined = (type: string, lines = '', ...children: string[]) =>
  parse(unit('u', type, lines, ...children)).units[0]!;

/** `cftd.days=2,3` sets a part, and `-ar=...` removes. */
function change(text: string): KeyChange {
  const [, minus, key, part, value] = /^(-?)(\w+)(?:\.(\w+))?=(.*)$/s.exec(text)!;
  return { key, value, part, remove: minus === '-' } as KeyChange;
}

function changed(type: string, lines: string, changes: string[], inJobGroup = true) {
  const children = type === 'n' ? [job('a'), job('b')] : [];
  const { source, notes } = applyChanges(defined(type, lines, ...children), changes.map(change), inJobGroup);
  const own = source.parameters.filter(({ key }) => key !== 'ty' && key !== 'el');
  return {
    lines: own.map(({ key, value }) => `${key}=${value};`).join(''),
    notes: notes.map(({ message }) => message.en),
  };
}

// prettier-ignore
it.each([
  ['j', 'te="x";', ['prm= "a" #1; '], 'te="x";prm=" #"a#" ##1; ";'],
  ['j', 'prm="x";te="x";', ['prm='], 'te="x";'],
  ['j', 'env="A=1";env="B=2";', ['env=A=3', 'env=C='], 'env="A=3";env="B=2";env="C=";'],
  ['j', 'env="A=1";env="B=2";', ['env=', 'env=C=3'], 'env="C=3";'],
  ['j', 'abr=y;rec=3;rei=2;', ['abr=n'], 'abr=n;'],
  ['j', 'abr=y;rec=3;', ['abr=y'], 'abr=y;rec=3;'],
  ['nc', 'ncex=y;nchn="h";ncsv=S;', ['ncex=n'], 'ncex=n;'],
  ['n', 'pr=1;ni=39;', ['pr=2'], 'pr=2;'],
  ['n', 'st=08:00;sd=2,en;', ['st=09:00', 'st=2,+1:00'], 'st=1,09:00;st=2,+1:00;sd=2,en;'],
  ['n', 'sd=1,5;sd=2,6;st=1,8:00;st=2,9:00;', ['st=2,'], 'sd=1,5;sd=2,6;st=1,8:00;'],
  ['n', 'sd=1,5;sd=2,6;st=1,8:00;st=2,9:00;', ['sd='], 'sd=2,6;st=2,9:00;'],
  ['n', 'sd=1,5;st=1,8:00;', ['sd='], 'st=1,8:00;'],
  ['n', 'sd=1,5;sd=2,6;cy=2,(1,d);rg=3;', ['sd=0,undefine'], 'rg=3;sd=0,ud;'],
  ['n', 'sd=0,ud;', ['sd=b', 'st=8:00'], 'sd=1,b;st=1,8:00;'],
  ['n', 'wc=1,un;wt=1,un;', ['wc=no'], 'wc=1,no;'],
  ['n', '', ['cftd.method=be', 'cftd.limit=20'], 'cftd=1,be,1,20;'],
  ['n', 'cftd=1,be,3,20;', ['cftd.days=4'], 'cftd=1,be,4,20;'],
  ['n', 'cftd=1,be,3,20;', ['cftd.method=da'], 'cftd=1,da,3;'],
  ['n', 'cftd=1,be,3,20;', ['cftd.limit='], 'cftd=1,be,3;'],
  ['n', 'cftd=1,be,3,20;', ['cftd.method='], ''],
  ['n', 'ar=(f=a,t=b,con);', ['ar=(f=a,t=b)'], 'ar=(f=a,t=b,con);'],
  ['n', 'ar=(f=a,t=b,con);', ['ar=(f=a,t=b,seq)'], 'ar=(f=a,t=b,seq);'],
  ['n', 'ar=(f=a,t=b,seq);', ['-ar=(f=a,t=b)'], ''],
  ['n', 'ar=(f=a,t=b);', ['-ar=(f=b,t=a)', '-ar='], 'ar=(f=a,t=b);'],
])('changes a unit %s with %s by %j', (type, before, changes, lines) => {
  expect(changed(type, before, changes)).toEqual({ lines, notes: [] });
});

it.each([
  ['', ['sd=0,ud', 'st=8:00'], 'sd=0,ud;', /other changes .* ignored/],
  ['sd=0,ud;', ['st=8:00'], 'sd=0,ud;st=1,8:00;', /is undefined/],
  ['', ['cftd.method=no', 'cftd.days=3'], 'cftd=1,no;', /number of days was ignored/],
  ['', ['cftd.method=db', 'cftd.limit=3'], 'cftd=1,db;', /limit was ignored/],
])('says what it ignores in %s by %j', (before, changes, lines, note) => {
  expect(changed('n', before, changes)).toEqual({ lines, notes: [expect.stringMatching(note)] });
});

it('knows what means nothing on a nested jobnet', () => {
  expect(changed('n', 'ha=y;', ['ha=w', 'st=8:00'], false)).toEqual({
    lines: 'ha=n;st=1,8:00;',
    notes: [expect.stringContaining("follows its parent's schedule")],
  });
  const taken = (inJobGroup: boolean) =>
    ['ty', 'el', 'te', 'st', 'mp', 'ln', 'de'].filter((key) => takesKey(defined('n'), key, inJobGroup));
  expect([taken(true), taken(false)]).toEqual([
    ['st', 'mp'],
    ['st', 'ln', 'de'],
  ]);
});

it.each([[['wc=no', 'wt=10']], [['wc=2,5', 'wt=2,no']]])(
  'refuses %j: no for one allows only no',
  (changes) => {
    expect(() => changed('n', '', changes)).toThrow(/can only be no/);
  },
);

it("refuses rules together with following the parent's", () => {
  expect(() => changed('n', '', ['de=y', 'sd=5'], false)).toThrow(/at once/);
});

it.each(['evsfr=A;te=x:"b"', 'evsfr=A:"b', 'evsid=1;}'])(
  'refuses %s, which would print as other statements',
  (text) => {
    expect(() => changed('evsj', '', [text])).toThrow(/is not valid/);
  },
);
