import { rootGroup } from '@yakan/core-model';
import { codes, errorCodes, job, parse, unit, valid } from '../definition.fixture.ts';
import { buildUnit, checkUnit, placementUnder, readDefinitions, setParameter } from '../index.ts';

const net = (parameters: string, ...children: string[]) => unit('net', 'n', parameters, ...children);

describe('values', () => {
  // prettier-ignore
  it.each([
    ['sd=2027/04/31;', 'bad-date'], ['sd=2027/02/29;', 'bad-date'], ['sd=1993/01/01;', 'bad-date'], ['sd=13/1;', 'bad-date'],
    ['sd=+36;', 'bad-date'], ['sd=02/b-29;', 'bad-date'], ['sd=*mo;', 'bad-date'], ['sd=mo:6;', 'bad-date'],
    ['ed=3000/01/01;', 'bad-date'], ['st=48:00;', 'bad-time'], ['st=８:00;', 'bad-time'], ['sy=M0;', 'bad-time'],
    ['cy=(6,w);', 'bad-cycle'], ['cftd=be,32;', 'bad-value'], ['rg=;', 'bad-value'], ['jc=cal;', 'bad-value'],
    ['ejn=net;', 'bad-value'], ['cm="a" "b";', 'bad-value'], [`cm="${'あ'.repeat(41)}";`, 'too-long'],
    ['sd=145,en;', 'bad-rule-number'], ['sd=0,en;', 'bad-rule-number'], ['sd=1,ud;', 'bad-rule-number'],
    ['sd=1,en;st=2,1:00;', 'bad-rule-number'], ['rg=1;rg=1;', 'duplicate-key'], ['st=1:00;st=01,2:00;', 'duplicate-key'],
    ['eun=/a;'.repeat(34), 'too-many'], ['wc=3;', 'conflicting-keys'], ['wc=no;wt=un;', 'conflicting-keys'],
    ['ha=a;mp=y;', 'conflicting-keys'], ['ncsv=S2;', 'conflicting-keys'], ['ar=(a,b);', 'bad-relation'],
  ])('refuses a jobnet with %s', (parameters, code) => {
    expect(codes(net(parameters))).toEqual([code]);
    expect(errorCodes(net(parameters))).toEqual([code]);
  });

  // prettier-ignore
  it.each([
    ['j', 'fd=1441;', 'bad-value'], ['j', 'ha=w;', 'bad-value'], ['j', 'env="A";', 'bad-value'],
    ['j', 'jd=exf;', 'missing-key'], ['j', 'jd=exf;jdf="";', 'missing-key'],
    ['j', 'un="a b";', 'bad-value'], ['j', 'wth=5;tho=x;', 'bad-value'], ['j', 'jd=nm;abr=y;', 'conflicting-keys'], ['j', 'rec=2;', 'conflicting-keys'],
    ['j', 'abr=y;tho=4;rjs=4;', 'conflicting-keys'], ['j', 'abr=y;rjs=9;rje=8;', 'conflicting-keys'],
    ['qj', 'jd=mdf;', 'bad-value'], ['cpj', 'cty="AJSVAR";prm="-o A";', 'missing-key'],
    ['jdj', 'ej=ef;', 'missing-key'], ['jdj', 'ejf="f";', 'conflicting-keys'], ['jdj', 'ej=veq;', 'missing-key'],
    ['jdj', 'ej=ri;', 'missing-key'], ['jdj', 'ej=ri;ejl=2;ejh=1;', 'conflicting-keys'],
    ['htpj', 'htcfl="c";htstf="s";htrhf="h";htrbf="b";htcdm=1:404,409;htcdm=2:409;', 'bad-value'],
    ['flwj', 'flwc=s:m;', 'bad-value'], ['flwj', 'flwc=d;flco=y;', 'conflicting-keys'], ['flwj', 'flwf="/*";flwi=9;', 'conflicting-keys'],
    ['tmwj', 'etn=y;', 'bad-value'], ['ntwj', 'ntlgt=oth;', 'missing-key'], ['evsj', 'evsid=2000;', 'bad-value'],
    ['evsj', 'evsrt=y;', 'missing-key'], ['pwlj', 'pwlf=m;', 'conflicting-keys'], ['lfwj', 'lftpd="a""b";', 'bad-value'],
  ])('refuses ty=%s with %s', (type, parameters, code) => {
    expect(errorCodes(net('', unit('x', type, parameters)))).toEqual([code]);
  });

  it('counts names and comments as Shift_JIS', () => {
    expect(
      codes(unit('漢'.repeat(15), 'n', `cm="${'あ'.repeat(39)}###"";`) + unit('ｱ'.repeat(30), 'n')),
    ).toEqual([]);
  });

  it.each(['漢'.repeat(15) + 'a', '', '..', 'a b', 'a/b', 'a:b', 'a(1)'])('refuses the name %j', (name) => {
    expect(codes(unit(name, 'n'))).toEqual(['bad-name']);
  });

  it('refuses a mode that is not octal', () => {
    expect(codes('unit=a,AAAAA;{ty=n;}')).toEqual(['bad-header']);
  });
});

describe('containment', () => {
  const condition = (...events: string[]) => unit('.CONDITION', 'rc', '', ...events);

  it.each([
    ['a group in a jobnet', net('', unit('g', 'g'))],
    ['a job in a job', net('', unit('a', 'j', '', job('b')))],
    ['a job in a start condition', net('', condition(job('a')))],
    ['a recovery job in a start condition', net('', condition(unit('a', 'rtmwj')))],
    ['a start condition in a nested jobnet', net('', net('', condition()))],
    ['a start condition of another name', net('', unit('c', 'rc'))],
    ['a host-link jobnet below a remote one', unit('r', 'rm', '', net('', unit('h', 'hln')))],
  ])('refuses %s', (_, text) => {
    expect(errorCodes(text)).toEqual(['bad-containment']);
  });

  it('refuses twins, and too many events', () => {
    expect(errorCodes(net('', job('a'), job('a'), job('A')))).toEqual(['duplicate-unit']);
    const events = Array.from({ length: 33 }, (_, index) => unit(`e${index}`, 'tmwj', 'etn=y;'));
    expect(errorCodes(net('', condition(...events)))).toEqual(['too-many']);
  });

  it('depends on where the units are going', () => {
    const placement = placementUnder(rootGroup(parse(net('')).units), '/net');
    expect(codes(job('a'))).toEqual(['never-runs']);
    expect(codes(job('a'), { placement })).toEqual([]);
    expect(codes(unit('g', 'g'), { placement })).toEqual(['bad-containment']);
    expect(codes(net('mp=y;'))).toEqual([]);
    expect(codes(net('mp=y;'), { placement })).toEqual(['ineffective-key']);
    expect(() => placementUnder(rootGroup(), '/none')).toThrow('/none does not exist');
  });
});

describe('relations', () => {
  const units = [...'abcdef'].map((name) => job(name));
  units.push(
    unit('r', 'rj'),
    unit('s', 'rj'),
    unit('if', 'jdj'),
    unit('or', 'orj'),
    unit('w', 'flwj'),
    unit('.CONDITION', 'rc'),
  );
  const flow = (arrows: string) => net(arrows.replace(/(\S+)>(\S+)/g, 'ar=(f=$1,t=$2);'), ...units);

  it.each([
    ['a>b a>c b>d c>d a>b a>r r>s b>if if>e,con if>f w>or', []],
    ['x>y', ['relation-missing-unit', 'relation-missing-unit']],
    ['a>a', ['relation-to-self']],
    ['a>b b>a', ['relation-cycle']],
    ['a>b b>c c>a c>d d>e e>f f>d', ['relation-cycle', 'relation-cycle']],
    ['r>a', ['relation-after-recovery']],
    ['a>b,con', ['bad-conditional-relation']],
    ['if>a,con if>b,con', ['bad-conditional-relation']],
    ['if>a,con if>a', ['bad-conditional-relation']],
    ['a>if b>if', ['bad-judgment-predecessor']],
    ['a>or', ['bad-or-predecessor']],
    ['.CONDITION>a', ['bad-relation']],
  ])('judges %s', (arrows, expected) => {
    expect(errorCodes(flow(arrows))).toEqual(expected);
  });

  it('spells a loop out', () => {
    const loop = parse(flow('a>b b>c c>a')).diagnostics.find(({ code }) => code === 'relation-cycle');
    expect(loop?.message.en).toBe('The relations form a loop: a -> b -> c -> a.');
  });
});

describe('warnings', () => {
  it.each([
    [net('zz=1;'), 'unknown-key'],
    [net('op=mo;'), 'misplaced-key'],
    [net('', unit('x', 'zzj', 'zz=1;')), 'unknown-type'],
    [net('cm="#1";'), 'stray-hash'],
    [net('el=gone,j,+0+0;'), 'element-mismatch'],
    [net(job('a') + job('b')), 'element-mismatch'],
    [net(`el=a,pj,+0+0;${job('a')}`), 'element-mismatch'],
    [net('ar=(f=a,t=b);ar=(f=a,t=b,seq);', job('a'), job('b')), 'duplicate-relation'],
    [net('', job('a', 'wth=5;tho=4;')), 'ineffective-key'],
    [net('', job('a', 'wth=0;')), 'ineffective-key'],
    [net('', unit('a', 'evsj', 'pfm=u;evsms="on `hostname`";evsfr=A:"\\`$B ${C}";')), 'shell-code'],
    [net('', unit('a', 'evsj', 'pfm=u;evsfr=A:"$(date)";')), 'shell-code'],
    [net('', unit('.CONDITION', 'rc', '', unit('a', 'tmwj', 'etm=5;ets=kl;ha=n;'))), 'ineffective-key'],
    [net('', unit('.CONDITION', 'rc', '', unit('a', 'tmwj', 'ets=nr;ex="@SYSTEM";'))), 'ineffective-key'],
    [net('', unit('a', 'tmwj', 'etm=5;ets=nr;ex="far";')), 'ineffective-key'],
    [net('', unit('a', 'evwj', 'ex="far";')), 'ineffective-key'],
    [net('ejn=gone;'), 'missing-reference'],
    [net('', job('a'), net('ejn=a;')), 'missing-reference'],
    [net('ln=1;'), 'ineffective-key'],
    [net('', net('de=y;sd=en;')), 'ineffective-key'],
    [unit('g', 'g', 'op=mo;cl=mo;'), 'ineffective-key'],
    [net('', job('a', 'jdf="f";')), 'ineffective-key'],
    [net('', unit('a', 'j')), 'incomplete-unit'],
    [net('', unit('a', 'jdj')), 'incomplete-unit'],
    [net('', unit('a', 'ntwj')), 'not-runnable'],
    [net('', unit('a', 'pj', 'sc="run.BAT";')), 'not-runnable'],
    [net('', unit('a', 'pj', 'sc="C:\\a.exe";')), 'not-runnable'],
    [net('', unit('a', 'cpj', 'sc="\\\\host\\a.exe";')), 'not-runnable'],
  ])('are given for oddity %#', (text, code) => {
    expect(parse(text).diagnostics).toMatchObject([{ severity: 'warning', code }]);
  });

  it('take ejn to mean a sibling in the file, or one that is there already', () => {
    const other = unit('other', 'n');
    expect(codes(net('ejn=other;') + other)).toEqual([]);
    expect(codes(net('ejn=other;'), { placement: placementUnder(rootGroup([valid(other)]), '/') })).toEqual(
      [],
    );
  });

  it('mention the lack of all el lines once a file', () => {
    const content = (name: string) => unit(name, 'g', unit('a', 'n', job('x')) + unit('b', 'n', job('x')));
    const { diagnostics } = readDefinitions(['f', 'g'].map((file) => ({ file, content: content(file) })));
    expect(diagnostics).toMatchObject(['f', 'g'].map((file) => ({ file, code: 'element-mismatch' })));
  });

  it('are not given for what may well run', () => {
    expect(
      codes(net('ex="agent1";', unit('a', 'pj', 'sc="/opt/a.exe";'), unit('b', 'j', 'sc="b.cmd";'))),
    ).toEqual([]);
  });
});

describe('checkUnit', () => {
  it('checks the calendar of the root group', () => {
    const root = buildUnit(setParameter(rootGroup().source, 'cl', '2027/02/30'), [valid(net(''))]);
    expect(checkUnit(root)).toMatchObject([{ path: '/', key: 'cl', code: 'bad-date' }]);
  });

  it('locates a fault by path and key', () => {
    const [group] = parse(unit('g', 'g', '', net('', job('a', 'etm=0;')))).units;
    expect(checkUnit(group!)).toMatchObject([
      { path: '/g/net/a', key: 'etm', severity: 'error', code: 'bad-value' },
    ]);
  });

  it.each(['a;b', '"a', '"a"";ty=g', '"a\r"', 'a\nb'])(
    'refuses %j, which could not be read back',
    (value) => {
      const edited = buildUnit(setParameter(valid(net('')).source, 'cm', value), []);
      expect(checkUnit(edited)).toMatchObject([{ key: 'cm', code: 'bad-value' }]);
    },
  );
});

it.each([';', '"', "'", '}', '#', ' '])('takes %j as the delimiter of log records', (delimiter) => {
  const keys = `lffnm="/a";lfrft=v:'${delimiter}';lftpd="x";`;
  const { units, diagnostics } = parse(net('', unit('a', 'lfwj', keys)));
  expect(diagnostics).toEqual([]);
  expect(units[0].children[0].record).toEqual({ kind: 'delimited', delimiter });
});
