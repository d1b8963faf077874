import { readFileSync } from 'node:fs';
import { at, job, net, running, TestEngine, unit } from '../../../../../scheduler/src/engine.fixture.ts';
import { COMMON } from './format.ts';
import { ONE_LETTER } from './one-letter-indicators.ts';
import { showOf } from './show.fixture.ts';
import { TWO_LETTER } from './two-letter-indicators.ts';

const NO_TIME = '*** ** **** **:**';
const RETRIED = ['tho=5', 'wth=1', 'abr=y', 'rec=2', 'rei=1'];
const DAILY = ['sd=2027/05/10', 'st=22:00', 'cy=(1,d)'];

/** A night in which a job needed a retry, ended with a warning, and made its jobnet late. */
function night() {
  const engine = new TestEngine(
    unit(
      'grp',
      'g',
      net(
        'net',
        ...DAILY,
        'sy=22:30',
        'ey=22:02',
        'pr=3',
        'ha=a',
        'cm="夜間"',
        job('load', 'cm="to the DB"', ...RETRIED),
      ),
    ),
  );
  engine.plan('/grp/net', { macros: { AJS2A: 'x y', AJS2B: '' } });
  engine.passTo('05-10 22:01:05');
  engine.start('/grp/net/load');
  engine.passTo('05-10 22:03:10');
  engine.end('/grp/net/load', 9);
  engine.passTo('05-10 22:05:15');
  const { attemptId } = engine.dispatch('/grp/net/load');
  engine.step({ kind: 'place', attemptId, placement: { host: 'ap1', agent: 'batch' } });
  engine.start('/grp/net/load');
  engine.passTo('05-10 22:06:20');
  engine.end('/grp/net/load', 4);
  return engine;
}

const may10 = (time: string) => `May 10 2027 ${time}`;
const kept = (ending: string) =>
  expect.stringMatching(new RegExp(`^/out/AJSROOT1\\.A100\\.1\\.\\w+\\.${ending}$`));

/** What each indicator prints for that jobnet, and for its job. */
// prettier-ignore
const EXPECTED = {
  J: ['/grp/net', '/grp/net/load'],  j: ['net', 'load'],           A: ['/grp', '/grp/net'],
  T: ['net', 'job'],                 L: ['0', '***'],              C: ['warning', 'warning'],
  R: ['***', '4'],                   d: ['end-delay', 'none'],     G: ['1', '1'],
  '#': ['@A100', '@A100'],           U: ['tester', '***'],         l: ['20270510001', '20270510001'],
  D: [may10('09:00'), '***'],        i: ['planned', '***'],        W: [process.env.LANG || 'C', '***'],
  Z: ['Asia/Tokyo', '***'],          H: ['***', 'ap1'],            I: ['***', '2'],
  S: [may10('22:00'), may10('22:00')],  s: [may10('22:00:00'), may10('22:00:00')],
  E: [may10('22:06'), may10('22:06')],  e: [may10('22:06:20'), may10('22:06:20')],
  K: [NO_TIME, NO_TIME],             k: [NO_TIME, NO_TIME],
  V: [NO_TIME, may10('22:05')],      Q: [NO_TIME, may10('22:06')], r: ['***', kept('err')],
  p: ['exist', '***'],               M: ['schedule', '***'],       P: ['May 11 2027 22:00', NO_TIME],
  F: ['***', '***'],                 N: ['3', 'none'],             Y: ['0', '0'],
  B: [may10('22:00'), may10('22:01')],  b: [may10('22:00:00'), may10('22:01:05')],
  O: [may10('22:06'), may10('22:06')],  o: [may10('22:06:20'), may10('22:06:20')],
  a: ['00:06:20', '00:01:00'],       m: [NO_TIME, '***'],          q: ['***', '***'],
  v: [may10('00:00:00'), may10('00:00:00')],  w: [may10('23:59:59'), may10('23:59:59')],

  Jm: ['/grp/net', '/grp/net/load'], Am: ['/grp', '/grp/net'],     cm: ['"夜間"', '"to the DB"'],
  Ft: ['abend-hold', 'not-hold'],    SP: ['none', 'none'],         Ed: ['no', '***'],
  FG: ['***', '***'],                RI: ['***', '***'],           PW: ['***', '***'],
  MV: ['"AJS2A:x y","AJS2B:"', '"AJS2A:x y","AJS2B:"'],            so: ['/out/AJSROOT1.A100.not-run.std', kept('std')],
  OP: ['May 10 2027', 'May 10 2027'],   Pt: [may10('22:00'), NO_TIME],
  St: [may10('22:00'), may10('22:01')], st: [may10('22:00:00'), may10('22:01:05')],
  ds: [may10('22:30'), NO_TIME],     de: [may10('22:02'), NO_TIME],
  ab: ['00:00:00', '00:00:00'],      an: ['00:00:00', '00:00:00'],
  CN: ['***', '***'], CI: ['***', '***'], CH: ['***', '***'], CF: ['***', '***'], CS: ['***', '***'],
  RY: ['***', '1'],                  RC: ['***', 'end'],
  RS: [NO_TIME, may10('22:04')],     Rs: [NO_TIME, may10('22:04:10')],
  RT: [NO_TIME, may10('22:05')],     Rt: [NO_TIME, may10('22:05:15')],
};

it.each([...Object.keys(ONE_LETTER), ...Object.keys(TWO_LETTER)])(
  '%%%s of a jobnet and of a job',
  async (name) => {
    const formats = name.length === 1 ? [`-f %${name}`, `-i %${name}${name}`] : [`-i %${name}`];
    for (const format of formats) {
      expect(await showOf(night(), `-R -v 2027/5/10 ${format} /grp/net`)).toEqual(EXPECTED[name]);
    }
  },
);

it('docs/reference/ajsshow.md has a row for every indicator, and marks those of -t', () => {
  const page = readFileSync(new URL('../../../../../../docs/reference/ajsshow.md', import.meta.url), 'utf8');
  const rows = [...page.matchAll(/^\| (`%.*?) +\|.*$/gm)];
  const names = (found: typeof rows) =>
    found.flatMap(([, cell]) => [...cell.matchAll(/`%(.*?)`/g)].map(([, name]) => name)).sort();
  expect(names(rows)).toEqual(Object.keys({ ...COMMON, ...ONE_LETTER, ...TWO_LETTER }).sort());
  expect(names(rows.filter(([row]) => /\| yes +\|$/.test(row)))).toEqual(
    Object.keys(ONE_LETTER)
      .filter((name) => ONE_LETTER[name].inTitle)
      .sort(),
  );
});

it('prints other text as it is, and the same few indicators in every option', async () => {
  const text = '"100%% %x %X%t名前%n$&"';
  const line = '100% May 10 2027 22:06:20\t名前\n$&';
  expect(await showOf(night(), `-t ${text} -f ${text} /grp/net`)).toEqual([line, line]);
  expect(await showOf(night(), `-k -t ${text} -i ${text} /grp/net`)).toEqual([line]);
});

it('speaks Japanese', async () => {
  expect(await showOf(night(), '-R -i "%CC|%SS|%ee|%KK|%kk|%OP|%pp|%ii|%dd|%NN" /grp/net', 'ja')).toEqual([
    '警告検出終了|2027/05/10 22:00|2027/05/10 22:06:20|****/**/** **:**|****/**/** **:**:**|2027/05/10|あり|計画実行|終了遅延|3',
    '警告検出終了|2027/05/10 22:00|2027/05/10 22:06:20|****/**/** **:**|****/**/** **:**:**|2027/05/10|***|***|なし|なし',
  ]);
});

it('leaves estimates out with -g and -c, and the duration out unless generations are named', async () => {
  const estimates = async (options: string) =>
    (await showOf(night(), `-f "%B|%o|%a|%v" ${options}`))[0].split('|');
  const times = [may10('22:00'), may10('22:06:20')];
  expect(await estimates('/grp/net')).toEqual([...times, '00:00:00', NO_TIME]);
  expect(await estimates('-g 1 /grp/net')).toEqual([NO_TIME, NO_TIME, '00:00:00', NO_TIME]);
  expect(await estimates('-c /grp/net:@A100')).toEqual([NO_TIME, NO_TIME, '00:00:00', NO_TIME]);
  expect(await estimates('-B 20270510001 /grp/net')).toEqual([...times, '00:06:20', NO_TIME]);
  expect(await estimates('-g 0 /grp/net:@A100')).toEqual([...times, '00:06:20', NO_TIME]);
});

it('gives a simulated run no identity and no files', async () => {
  expect(await showOf(night(), '-R -v 2027/5/12 -i "%ii %CC %GG %## %ll %rr %so %MV %BB" /grp/net')).toEqual([
    'simulation time-wait *** *** *** *** *** "" May 12 2027 22:00',
    '*** term-wait *** *** *** *** *** "" May 12 2027 22:00',
  ]);
});

it('follows a job through its retries', async () => {
  const engine = running(job('a', ...RETRIED));
  const retry = async () => (await showOf(engine, '-i "%RC %RY %CC %RR" /net/a'))[0];
  expect(await retry()).toBe('*** 0 queuing ***');
  engine.end('/net/a', 9);
  expect(await retry()).toBe('wait 0 term-wait 9');
  engine.passTo('05-10 09:01');
  expect(await retry()).toBe('exec 1 queuing ***');
});

it('shows a rerun, and nothing of the earlier start of a job that waits again', async () => {
  const engine = running(job('a'), job('b'), 'a>b');
  engine.finish({ b: 9 });
  engine.passTo('05-10 10:00:30');
  engine.step({ kind: 'rerun', unit: engine.ref('/net'), mode: 'top' });
  expect(await showOf(engine, '-R -f "%C|%S|%K|%k|%I" /net')).toEqual([
    `running|${may10('09:00')}|${may10('10:00')}|${may10('10:00:30')}|***`,
    `queuing|${may10('10:00')}|${NO_TIME}|${NO_TIME}|3`,
    `term-wait|${NO_TIME}|${NO_TIME}|${NO_TIME}|***`,
  ]);
});

it('shows defined and temporary holds', async () => {
  const engine = new TestEngine(
    net('net', ...DAILY, 'ha=w', job('a', 'ha=y'), job('b', 'ha=y'), job('c'), job('d')),
  );
  engine.plan('/net');
  engine.changePlan('/net/b', { hold: false });
  engine.changePlan('/net/c', { hold: true });
  expect(await showOf(engine, '-R -i "%FF,%Ft" /net')).toEqual([
    'Before Warning End,warning-hold',
    'yes,hold',
    'no,hold-release',
    'yes,hold-set',
    'no,not-hold',
  ]);
});

it('says how the next run came by its time', async () => {
  const engine = new TestEngine(
    unit(
      'g',
      'g',
      'cl=mo',
      net('net', 'sd=2027/05/10', 'st=22:00', 'sh=af', net('sub'), net('off', 'de=n', 'sd=0,ud')),
    ),
  );
  engine.plan('/g/net');
  const next = () => showOf(engine, '-R -f "%j %L %p %P %M" /g/net');
  expect(await next()).toEqual([
    'net 0 exist May 11 2027 22:00 shift',
    'sub 1 exist May 11 2027 22:00 shift',
    `off 1 none ${NO_TIME} ***`,
  ]);
  engine.changePlan('/g/net', {
    start: { kind: 'move', to: { byMinutes: 30 }, replace: true, withNested: false },
  });
  expect((await next())[0]).toBe('net 0 exist May 11 2027 22:30 plan');
  engine.changePlan('/g/net', { start: { kind: 'undo' } });
  expect((await next())[0]).toBe('net 0 exist May 11 2027 22:00 shift');
  engine.changePlan('/g/net', {
    start: { kind: 'move', to: { byMinutes: -30 }, replace: false, withNested: false },
  });
  expect((await next())[0]).toBe('net 0 exist May 11 2027 21:30 plan');
});

it('shows how a jobnet was registered, a suspension, and releases', async () => {
  const engine = new TestEngine([net('net', ...DAILY, job('a')), net('new', ...DAILY, job('b'))]);
  engine.register('/net', { timing: { kind: 'fixed', futureGenerations: 2 }, skipIfMissed: true });
  engine.step({ kind: 'book-release', path: '/net', id: 'V2', at: at('05-11 00:00'), source: '/new' });
  expect(await showOf(engine, '-v 2027/5/10 -w 2027/5/12 -i "%ii %GG %FG %Ed %RI" /net')).toEqual([
    'definit 0 2 yes AJS_AUTO',
    'definit -1 2 yes V2',
    'simulation *** 2 yes V2',
  ]);
  engine.register('/new');
  engine.step({ kind: 'suspend', path: '/new', evenIfRunning: true });
  expect(await showOf(engine, '-i "%ii %SP" /new')).toEqual(['immediate exist']);
});

it('shows a delay on the job and on the jobnets around it', async () => {
  const engine = running(net('sub', job('a', 'fd=1'), unit('judge', 'jdj'), job('b'), 'a>judge?b'));
  engine.start('/net/sub/a');
  engine.passTo('05-10 09:02');
  expect(await showOf(engine, '-R -f %d /net')).toEqual([
    'nest-end-delay',
    'nest-end-delay',
    'end-delay',
    '***',
    'none',
  ]);
});

it('names the partner of a connector in the same service before the two meet', async () => {
  const engine = new TestEngine([
    net('net', ...DAILY, unit('link', 'nc', 'ncr=/other')),
    net('other', ...DAILY, 'ncl=y', 'ncn=/net/link', 'ncs=y'),
  ]);
  engine.plan('/net');
  engine.plan('/other');
  expect(await showOf(engine, '-i "%CN %CI %CH %CF %CS %Ed %rr" /net/link /other')).toEqual([
    '/other @A101 *** *** *** no /out/AJSROOT1.A100.not-run.err',
    '/net/link @A100 *** *** sync no /out/AJSROOT1.A101.not-run.err',
  ]);
});

it('prints the text that follows a one-letter indicator', async () => {
  const engine = new TestEngine(net('net', job('a')));
  engine.register('/net');
  expect(await showOf(engine, '-f "%JJOB %Js %jj2 %%JJ %##%tt" /net')).toEqual([
    '/netJOB /nets netj2 %JJ @A100#\tt',
  ]);
});

it("numbers a start condition's generations by the start of their monitoring, as JP1's example does", async () => {
  const watch = unit('.CONDITION', 'rc', unit('w', 'flwj', 'flwf="/in/w"'));
  const engine = new TestEngine(net('net', 'rg=10', 'ms=mlt', watch, job('a')));
  const fire = (sequence: number) => {
    const { attemptId } = engine.dispatch('/net/.CONDITION/w');
    engine.step({ kind: 'report', report: { kind: 'fired', attemptId, sequence, facts: {} } });
    engine.end('/net/a');
  };
  engine.register('/net', { monitoring: { count: 9, until: { kind: 'unlimited' } } });
  engine.passTo('05-11 09:00');
  fire(1);
  engine.passTo('05-12 09:00');
  engine.register('/net');
  engine.end('/net/a');
  engine.passTo('05-13 09:00');
  fire(2);
  engine.passTo('05-14 09:00');
  fire(3);
  expect(await showOf(engine, '-f "%G %J %# %C" -g a -T /net')).toEqual([
    '1 /net @A103 normal',
    '2 /net @A105 condition-wait',
    '3 /net @A104 normal',
    '4 /net @A102 normal',
    '5 /net @A101 normal',
    '6 /net @A100 monitoring',
  ]);
});
