import { buildUnit } from '@yakan/definition-parser';
import { restoreSnapshot } from '@yakan/scheduler';
import { waitFor } from '../../../../../test/support/wait-for.ts';
import { TestManager } from '../../manager.fixture.ts';

const DEFINITION = `unit=net,,,; { ty=n; sd=2027/01/01; st=10:00; cy=(1,d); ar=(f=a,t=b,seq);
  unit=a,,,; { ty=j; te="test $AJSEXDATE != 2027/05/10"; } unit=b,,,; { ty=j; te="true"; } }`;

let manager: TestManager;

async function why(unit: string, date?: string) {
  const { findings } = await manager.call('units/explain', { unit, date });
  return findings.map(({ answer }) => answer.en).join('\n');
}

beforeAll(async () => {
  manager = await TestManager.start({ services: ['AJSROOT1', 'AJSROOT2'] });
  await manager.define(DEFINITION);
  await manager.enter('/net', { timing: { kind: 'planned' } });
  for (const date of ['2027-05-10', '2027-05-11']) {
    manager.clock.set(`${date}T10:00:00+09:00`);
    await waitFor(async () => (await why('/net')).startsWith(`ran on ${date}`));
  }
});
afterAll(() => manager.stop());

describe('units/explain', () => {
  it('reads a kept generation, by default that of today', async () => {
    expect(await manager.call('units/explain', { unit: '/net/b' })).toMatchObject({
      date: '2027-05-11',
      findings: [{ verdict: 'ran', status: 'normal', causes: [{ path: '/net/b' }] }],
    });
  });

  it('reads the scheduler log for one that is gone', async () => {
    expect(await why('/net/a', '2027-05-10')).toMatch(
      /^ran on 2027-05-10 \(@A100\): it ended abnormal with code 1/,
    );
    expect(await why('/net/b', '2027-05-10')).toMatch(
      /^not executed on .*\/net\/a: it ended abnormal with code 1/,
    );
  });

  it('refuses a unit that the service does not have', async () => {
    await expect(manager.call('units/explain', { service: 'AJSROOT2', unit: '/net' })).rejects.toMatchObject({
      code: 'unit-not-found',
    });
  });
});

describe('rehearsal/snapshot', () => {
  it('hands over every service, with the durations of the jobs that ended normally', async () => {
    const { service, others, maxJobs, takenAt } = await manager.call('rehearsal/snapshot', {});
    expect({ maxJobs, takenAt, others: others.map(({ name }) => name) }).toEqual({
      maxJobs: 5,
      takenAt: '2027-05-11T10:00:00.000+09:00',
      others: ['AJSROOT2'],
    });
    expect(Object.keys(service.averageMs).sort()).toEqual(['/net', '/net/a', '/net/b']);
    expect([...restoreSnapshot(service.state, buildUnit).registrations.keys()]).toEqual(['/net']);
  });
});

it('tells of a cancelled registration on the days after it', async () => {
  await manager.call('registrations/leave', { unit: '/net' });
  expect(await why('/net', '2027-05-12')).toMatch(/^cancelled on 2027-05-12 .*\(ajsleave\)/);
  expect(await why('/net', '2027-05-13')).toMatch(
    /not registered for execution \(at 2027-05-11 10:00:00, .*\(ajsleave\)/,
  );
});
