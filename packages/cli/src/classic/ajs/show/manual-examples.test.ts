// The situations that JP1's command reference uses to explain ajsshow. Where its examples are spaced
// differently from its format table, the table is followed. That of -xi is left out,
// since its output is only a picture. The order of generations under a start condition is with the indicators.
import { readFileSync } from 'node:fs';
import { job, jobs, net, unit } from '../../../../../scheduler/src/engine.fixture.ts';
import { Nights } from './show.fixture.ts';

let nights: Nights;
afterEach(async () => {
  await nights.manager.stop();
  expect(nights.manager.errors).toEqual([]);
});

async function begin(now: string, ...definitions: string[]) {
  nights = await Nights.start(now);
  await nights.manager.define(definitions.join(''));
  return nights.manager;
}

const planned = { timing: { kind: 'planned' } };

it('lists results, titles generations, and names the output files', async () => {
  const weekly = (name: string, time: string) =>
    net(name, 'sd=2010/06/01', `st=${time}`, 'cy=(1,w)', 'rg=5', job('job1'));
  const manager = await begin(
    '2010-06-01 09:00',
    unit('group1', 'g', weekly('net1', '10:00'), weekly('net2', '13:00'), net('idle')),
  );
  await manager.enter('/group1/net1', planned);
  await manager.enter('/group1/net2', planned);
  for (const [day, first, second] of [
    ['01', 90, 60],
    ['08', 120, 30],
  ] as const) {
    await nights.passTo(`2010-06-${day} 10:00`);
    await nights.work('/group1/net1/job1', first);
    await nights.passTo(`2010-06-${day} 13:00`);
    await nights.work('/group1/net2/job1', second);
  }

  expect(await nights.show('-l group1/net1')).toEqual([
    'AJSPATH=/group1',
    'Name  Type  Status  Code  Start time         End time           Generation: 1',
    'net1  net   normal  ***   Jun  8 2010 10:00  Jun  8 2010 12:00',
    'AJSPATH=/group1/net1',
    'Name  Type  Status  Code  Start time         End time           Generation: 1',
    'job1  job   normal  0     Jun  8 2010 10:00  Jun  8 2010 12:00',
  ]);
  expect(await nights.show('-t"Generation: %G" -g2 -f"%J %S %E" -RE /group1')).toEqual([
    'Generation: 1',
    '/group1/net1 Jun  8 2010 10:00 Jun  8 2010 12:00',
    'Generation: 2',
    '/group1/net1 Jun  1 2010 10:00 Jun  1 2010 11:30',
    'Generation: 1',
    '/group1/net2 Jun  8 2010 13:00 Jun  8 2010 13:30',
    'Generation: 2',
    '/group1/net2 Jun  1 2010 13:00 Jun  1 2010 14:00',
  ]);

  const [errors] = await nights.show('-B 20100601001 -r /group1/net1/job1');
  const outputs = await nights.show('-b 2010/06/01 -e 2010/06/08 -i "%so" /group1/net1/job1');
  expect(errors).toMatch(/\.err$/);
  expect(outputs).toEqual([errors.replace(/err$/, 'std'), expect.stringMatching(/\.std$/)]);
  expect([errors, ...new Set(outputs)].map((file) => readFileSync(file, 'utf8'))).toEqual(['', '', '']);

  expect(await nights.show('-v 2010/6/15 -R -f "%j %Y %a %B %O" /group1/net1')).toEqual([
    'net1 2 01:45:00 Jun 15 2010 10:00 Jun 15 2010 11:45',
    'job1 2 01:45:00 Jun 15 2010 10:00 Jun 15 2010 11:45',
  ]);
  expect(await nights.show('-v 2010/6/8 -R -f "%j %a %B %O" /group1/net1')).toEqual([
    'net1 01:45:00 Jun  8 2010 10:00 Jun  8 2010 12:00',
    'job1 01:45:00 Jun  8 2010 10:00 Jun  8 2010 12:00',
  ]);
});

it("lists a month's schedule under its period", async () => {
  const manager = await begin(
    '2010-06-01 09:00',
    net('net', 'sd=2010/06/02', 'st=10:00', 'cy=(1,w)', job('job1')),
  );
  await manager.enter('/net', {
    timing: { kind: 'fixed', period: { from: '2010-06-01', to: '2010-07-31' } },
  });
  const title = 'Period  Jul  1 2010 00:00:00-Jul 31 2010 23:59:59';
  expect(await nights.show('-t "Period  %v-%w" -f" %j %G %B" -b 2010/7/1 -e 2010/7/31 /net')).toEqual(
    [' net -5 Jul  7', ' net -6 Jul 14', ' net -7 Jul 21', ' net -8 Jul 28'].flatMap((row) => [
      title,
      `${row} 2010 10:00`,
    ]),
  );
});

it('tells calendar dates from execution dates', async () => {
  const manager = await begin('2010-07-21 10:00', net('net', ...jobs('job1 job2 job3'), 'job1>job2>job3'));
  await manager.enter('/net');
  await nights.work('/net/job1', 11 * 60);
  await nights.work('/net/job2', 5 * 60);
  await nights.work('/net/job3', 4 * 60);
  const [whole, job1, job2, job3] = [
    'Jul 21 2010 10:00 Jul 22 2010 06:00 /net',
    'Jul 21 2010 10:00 Jul 21 2010 21:00 /net/job1',
    'Jul 21 2010 21:00 Jul 22 2010 02:00 /net/job2',
    'Jul 22 2010 02:00 Jul 22 2010 06:00 /net/job3',
  ];
  const during = (period: string) => nights.show(`${period} -f "%S %E %J" -R /net`);
  expect(await during('-b 2010/07/21 -e 2010/07/21')).toEqual([whole, job1, job2]);
  expect(await during('-v 2010/07/21 -w 2010/07/21')).toEqual([whole, job1, job2, job3]);
  expect(await during('-b 2010/07/22 -e 2010/07/22')).toEqual([whole, job2, job3]);
  expect(await during('-v 2010/07/22 -w 2010/07/22')).toEqual([]);
});

it('shows both ends of a jobnet connector across services', async () => {
  nights = await Nights.start('2010-07-01 09:00');
  const { manager } = nights;
  await manager.stopManager();
  await manager.startManager({ services: ['AJSROOT1', 'AJSROOT2'] });
  const elsewhere = (service: string) => ['ncex=y', 'nchn="manager"', `ncsv=${service}`];
  await manager.define(net('JC', unit('jobnet-connector', 'nc', 'ncr=/JC-NET', ...elsewhere('AJSROOT2'))));
  await manager.define(
    net('other') +
      net('JC-NET', 'ncl=y', 'ncn=/JC/jobnet-connector', 'ncs=n', ...elsewhere('AJSROOT1'), job('job1')),
    'AJSROOT2',
  );
  await manager.enter('/other', { service: 'AJSROOT2' });
  await manager.enter('/JC-NET', { service: 'AJSROOT2' });
  await nights.work('/JC-NET/job1', 1);
  await manager.call('runs/wait', { execId: await manager.enter('/JC') });

  expect(await nights.show('-i "%JJ %TT %CH %CF %CN %CI %CS" /JC/jobnet-connector AJSROOT2:/JC-NET')).toEqual(
    [
      '/JC/jobnet-connector netcn manager AJSROOT2 /JC-NET @A101 ***',
      '/JC-NET net manager AJSROOT1 /JC/jobnet-connector @A100 nosync',
    ],
  );
});

describe('a planning group', () => {
  /** Each root jobnet runs on its days of August, the first at 08:00, the second at 09:00, the third at 10:00. */
  async function beginGroup(now: string, days: readonly string[]) {
    const roots = [1, 2, 3].map((number) => net(`jobnet00${number}`, 'rg=5', job('job')));
    const manager = await begin(now, unit('group1', 'g', 'gty=p', ...roots));
    for (const [index, own] of days.entries()) {
      const time = ['08:00', '09:00', '10:00'][index];
      const runs = own.split(' ').map((day) => ({ start: { date: `2010-08-${day}`, time } }));
      await manager.enter(`/group1/jobnet00${index + 1}`, { timing: { kind: 'listed', runs } });
    }
  }
  async function runOn(day: number, index: number) {
    await nights.passTo(`2010-08-${String(day).padStart(2, '0')} ${String(8 + index).padStart(2, '0')}:00`);
    await nights.work(`/group1/jobnet00${index + 1}/job`, 1);
  }

  it('has one next run and one line of generations', async () => {
    await beginGroup('2010-08-04 07:00', ['04 07 10 13 16', '05 08 11 14 17', '06 09 12 15']);
    for (let day = 4; day <= 12; day++) await runOn(day, (day - 4) % 3);

    const next = '-f "Next schedule=%P %C %J" -g 1';
    expect(await nights.show(`${next} -X yes /group1`)).toEqual([
      'Next schedule=Aug 13 2010 08:00 normal /group1/jobnet003',
    ]);
    expect(await nights.show(`${next} -X no /group1/jobnet003`)).toEqual([
      'Next schedule=Aug 15 2010 10:00 normal /group1/jobnet003',
    ]);
    const generations = '-f "Generation=%G Start time=%S %C %J" -g 3';
    expect(await nights.show(`${generations} -X yes /group1`)).toEqual([
      'Generation=1 Start time=Aug 12 2010 10:00 normal /group1/jobnet003',
      'Generation=2 Start time=Aug 11 2010 09:00 normal /group1/jobnet002',
      'Generation=3 Start time=Aug 10 2010 08:00 normal /group1/jobnet001',
    ]);
    expect(await nights.show(`${generations} -X no /group1/jobnet001`)).toEqual([
      'Generation=1 Start time=Aug 10 2010 08:00 normal /group1/jobnet001',
      'Generation=2 Start time=Aug  7 2010 08:00 normal /group1/jobnet001',
      'Generation=3 Start time=Aug  4 2010 08:00 normal /group1/jobnet001',
    ]);
    expect(await nights.show('-i "%JJ %Jm %Am" -R -X yes /group1')).toEqual([
      '/group1/jobnet003 /group1 /',
      '/group1/jobnet003/job /group1/job /group1',
    ]);
    expect(await nights.show('-v 2010/8/15 -w 2010/8/17 -f "%J %G" /group1/job')).toEqual([
      '/group1/jobnet003/job -2',
      '/group1/jobnet001/job -3',
      '/group1/jobnet002/job -4',
    ]);
  });

  it('numbers the runs of a day across its root jobnets', async () => {
    await beginGroup('2010-08-03 07:00', ['03', '03', '03']);
    for (const index of [0, 1, 2]) await runOn(3, index);

    const numbers = '-f "Registration number=%l Start time=%S %C %J" -b 2010/8/3';
    expect(await nights.show(`${numbers} -X yes /group1`)).toEqual([
      'Registration number=20100803001 Start time=Aug  3 2010 08:00 normal /group1/jobnet001',
      'Registration number=20100803002 Start time=Aug  3 2010 09:00 normal /group1/jobnet002',
      'Registration number=20100803003 Start time=Aug  3 2010 10:00 normal /group1/jobnet003',
    ]);
    expect(await nights.show(`${numbers} -X no /group1/jobnet003`, 'ja')).toEqual([
      'Registration number=20100803001 Start time=2010/08/03 10:00 正常終了 /group1/jobnet003',
    ]);
    expect(await nights.show('-B 20100803002 -f %J /group1')).toEqual(['/group1/jobnet002']);
  });
});

describe('the time that a rerun would take', () => {
  const estimate = (options: string) => nights.show(`-i "%ab %an %JJ" ${options} -RN /jobnet1`);

  it('is that of the longest branch from a failed job', async () => {
    const branch = (name: string) => net(name, ...jobs('job1 job2 job3'), 'job1>job2>job3');
    const manager = await begin('2010-02-10 00:00', net('jobnet1', branch('nest1'), branch('nest2')));
    const work = async (nest: string, hours: number[], lastCode = 0) => {
      for (const [index, each] of hours.entries())
        await nights.work(
          `/jobnet1/${nest}/job${index + 1}`,
          each * 60,
          index === hours.length - 1 ? lastCode : 0,
        );
    };
    await manager.enter('/jobnet1');
    await work('nest1', [1, 1, 7]);
    await work('nest2', [1, 1, 2]);
    await nights.passTo('2010-02-12 00:00');
    await manager.enter('/jobnet1');
    await work('nest1', [1, 1, 0], 9);
    await work('nest2', [1, 0], 9);

    expect(await estimate('-v 2010/2/12 -w 2010/2/12')).toEqual([
      '07:00:00 02:00:00 /jobnet1',
      '07:00:00 00:00:00 /jobnet1/nest1',
      '03:00:00 02:00:00 /jobnet1/nest2',
    ]);
    expect((await estimate('-g 1'))[0]).toBe('00:00:00 00:00:00 /jobnet1');
  });

  it('includes the wait for the start time of a later jobnet', async () => {
    const daily = ['sd=2010/08/20', 'cy=(1,d)'];
    const manager = await begin(
      '2010-08-20 00:00',
      net(
        'jobnet1',
        ...daily,
        'st=01:00',
        'nest1>nest2',
        net('nest1', ...jobs('job1 job2'), 'job1>job2'),
        net('nest2', 'de=n', ...daily, 'st=05:00', 'ln=1', job('job1')),
      ),
    );
    await manager.enter('/jobnet1', planned);
    await nights.passTo('2010-08-20 01:00');
    await nights.work('/jobnet1/nest1/job1', 60);
    await nights.work('/jobnet1/nest1/job2', 60);
    await nights.passTo('2010-08-20 05:00');
    await nights.work('/jobnet1/nest2/job1', 120);
    await nights.passTo('2010-08-21 01:00');
    await nights.work('/jobnet1/nest1/job1', 60);
    await nights.work('/jobnet1/nest1/job2', 1, 9);

    const startingAt = async (time: string) =>
      (await estimate(`-v 2010/8/21 -w 2010/8/21 -d 2010/8/21 -h ${time}`)).map((line) => line.slice(0, 8));
    expect(await startingAt('3:00')).toEqual(['04:00:00', '01:00:00', '02:00:00']);
    expect(await startingAt('5:00')).toEqual(['03:00:00', '01:00:00', '02:00:00']);
    expect(await nights.show('-b 2010/8/21 -RN -f %j /jobnet1')).toEqual(['jobnet1', 'nest1']);
  });
});
