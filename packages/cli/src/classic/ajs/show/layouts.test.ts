import { job, net, running, TestEngine, unit } from '../../../../../scheduler/src/engine.fixture.ts';
import { listingOf } from '../../../../../server/src/runs/listing/listing.fixture.ts';
import { failureNotes } from './presentation.ts';
import { rowsOf } from './row.ts';
import { showOf } from './show.fixture.ts';

it('lines up Japanese results, and opens a block whenever the parent changes', async () => {
  const engine = running(net('集計', job('売上')), job('b'));
  engine.finish({ b: 9 });
  const title = '名称  種別  状態          コード  開始時刻          終了時刻          世代: 1';
  expect(await showOf(engine, '/net', 'ja')).toEqual([
    'AJSPATH=/',
    title,
    'net   net   異常検出終了  ***     2027/05/10 09:00  2027/05/10 09:00',
    'AJSPATH=/net',
    title,
    '集計  net   正常終了      ***     2027/05/10 09:00  2027/05/10 09:00',
    'AJSPATH=/net/集計',
    title,
    '売上  job   正常終了      0       2027/05/10 09:00  2027/05/10 09:00',
    'AJSPATH=/net',
    title,
    'b     job   異常検出終了  9       2027/05/10 09:00  2027/05/10 09:00',
  ]);
});

it('-s and -p show the next generation, or else the last', async () => {
  const engine = new TestEngine([net('daily', 'sd=2027/05/10', 'st=22:00', job('a')), net('once', job('a'))]);
  engine.plan('/daily');
  engine.register('/once');
  engine.finish();
  expect(await showOf(engine, '-s -R /')).toEqual([
    'AJSPATH=/',
    'Name   Type  Status     Plan   Registrant  Registered time',
    'daily  net   time-wait  exist  tester      May 10 2027 09:00',
    'AJSPATH=/',
    'Name   Type  Status     Plan   Registrant  Registered time',
    'once   net   normal     none   tester      May 10 2027 09:00',
  ]);
  expect(await showOf(engine, '-p /daily')).toEqual([
    'AJSPATH=/',
    'Name   Type  Status     Next execution time  Method',
    'daily  net   time-wait  May 10 2027 22:00    schedule',
  ]);
  engine.passTo('05-10 23:00', { finish: true });
  expect(await showOf(engine, '-p -k -t ignored /daily')).toEqual([
    'AJSPATH=/',
    'daily  net  no plan  *** ** **** **:**  ***',
  ]);
  await expect(showOf(engine, '-s /daily/a')).rejects.toThrow('/daily/a is not a jobnet');
});

it('-xw shows a wait condition and how each of its targets stands', async () => {
  const engine = new TestEngine([
    net('net', job('waits', 'eun=/first/a', 'eun=/idle', 'nmg=y', 'ega=exec'), job('plain')),
    net('first', job('a', 'cm="extract"')),
    net('idle'),
  ]);
  engine.register('/first');
  engine.register('/net');
  engine.finish();
  expect(await showOf(engine, '-xw -R /net')).toEqual([
    'AJSPATH=/net',
    'An unit with wait condition',
    'Name   Generation  Execution ID  Status     Wait method  No generations to wait for',
    'waits  1           @A101         term-wait  AND          Execute',
    'Unit whose end is being waited for',
    'Wait status  Status  Execution ID  Comment    Name',
    'Complete     normal  @A100         "extract"  /first/a',
    'Incomplete   ***     ***           ***        /idle',
  ]);
  expect(await showOf(engine, '-i %PW /net/waits')).toEqual(['exist']);

  engine.changePlan('/net/waits', { wait: { target: '/idle', enabled: false } });
  expect(await showOf(engine, '-xw -xi c -k /net/waits:@A101')).toEqual([
    'AJSPATH=/net',
    'waits  1  @A101  queuing  AND  Execute  Do not execute  Execute',
    'Complete           normal  @A100  "extract"  /first/a',
    'Complete_manually  ***     ***    ***        /idle',
  ]);
  expect(await showOf(engine, '-i %PW /net/waits')).toEqual(['none']);
  await expect(showOf(engine, '-xw /net/plain')).rejects.toThrow('/net/plain has no wait condition.');
});

it('-r with -R names a file for each job', async () => {
  expect(await showOf(running(net('sub', job('a')), job('b')), '-r -R /net')).toEqual([
    expect.stringMatching(/\.err$/),
    expect.stringMatching(/\.err$/),
  ]);
});

it('has a note for each failure whose status does not say why', () => {
  const engine = running(unit('a', 'pwlj'), job('b'), 'a>b');
  expect(failureNotes(rowsOf(listingOf(engine, { unit: '/net', contents: true }), 'en'))).toEqual([
    '/net/a:@A100: Yakan cannot run units of type pwlj.',
  ]);
});
