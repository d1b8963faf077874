import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { waitFor } from '../../../../test/support/wait-for.ts';
import { TestManager } from '../manager.fixture.ts';
import { networkOf } from './password-check.ts';

const MINUTE = 60_000;
const [REFUSED, UNKNOWN] = [{ code: 'not-permitted' }, { code: 'not-authenticated' }];

let manager: TestManager;
beforeAll(async () => void (manager = await TestManager.start()));
afterAll(() => manager.stop());

const signIn = (user: string, password = `${user}-password`) =>
  manager.callWith('', 'tokens/sign-in', { user, password });
const whoIs = (token: string, jp1User?: string) => manager.callWith(token, 'users/me', {}, jp1User);

async function wholeDatabase() {
  const client = new pg.Client(manager.databaseUrl);
  await client.connect();
  const { rows } = await client.query(`select schema_to_xml('yakan', true, false, '')::text as text`);
  await client.end();
  return rows[0].text;
}

it('applies a changed level, a revocation and a removal to the next request', async () => {
  const token = await manager.addUser('ann', 'Guest');
  const suppress = () => manager.callWith(token, 'services/suppress', { suppressed: false });
  const admin = { name: 'ann', grants: [{ level: 'JP1_AJS_Admin' as const }] };
  await expect(suppress()).rejects.toMatchObject(REFUSED);
  await manager.call('users/grant', admin);
  await suppress();
  await manager.call('users/revoke', admin);
  await expect(suppress()).rejects.toMatchObject(REFUSED);
  await expect(manager.call('users/revoke', admin)).rejects.toThrow('does not hold JP1_AJS_Admin');

  const second = await manager.callWith(token, 'tokens/create', {});
  await manager.callWith(token, 'tokens/revoke', { id: second.id });
  await expect(whoIs(second.token)).rejects.toMatchObject(UNKNOWN);
  await manager.call('users/remove', { name: 'ann' });
  await expect(whoIs(token)).rejects.toMatchObject(UNKNOWN);
});

it('ends a sign-in, and the tokens made with it, by time or by a new password', async () => {
  const apiToken = await manager.addUser('bob', 'Guest');
  const first = await signIn('bob');
  const child = await manager.callWith(first.token, 'tokens/create', {});
  expect(child.expiresAt).toBe(first.expiresAt);
  manager.clock.advance(12 * 60 * MINUTE);
  await expect(whoIs(first.token)).rejects.toThrow('expired');

  const { token } = await signIn('bob');
  const change = (request: object) =>
    manager.callWith(token, 'users/set-password', {
      name: 'bob',
      password: 'か\u3099んばります',
      ...request,
    });
  await expect(change({})).rejects.toThrow('give the present one');
  await expect(change({ currentPassword: 'wrong' })).rejects.toMatchObject(UNKNOWN);
  await change({ currentPassword: 'bob-password' });
  await expect(whoIs(token)).rejects.toMatchObject(UNKNOWN);
  expect((await whoIs(apiToken)).user).toBe('bob');
  expect((await signIn('bob', 'がんばります')).user).toBe('bob');
});

it.each(['a', 'seven77', '合言葉', 'Yamamoto', 'abababab', '12345678', 'P@ssw0rd1!', 'jp1admin'])(
  'refuses the new password %s',
  async (password) => {
    const added = manager.call('users/add', {
      name: 'yamamoto',
      password,
      grants: [{ level: 'JP1_AJS_Guest' }],
    });
    await expect(added).rejects.toThrow('too easy to guess');
    await expect(manager.call('users/set-password', { name: 'yamamoto', password })).rejects.toThrow(
      'too easy to guess',
    );
  },
);

it("keeps users out of each other's accounts", async () => {
  const [cat, dan] = await Promise.all([manager.addUser('cat', 'Manager'), manager.addUser('dan', 'Guest')]);
  const { tokens } = await manager.callWith(dan, 'tokens/list', {});
  expect(tokens.map(({ user }) => user)).toEqual(['dan']);
  await expect(manager.callWith(cat, 'tokens/revoke', { id: tokens[0].id })).rejects.toThrow('no token');
  await expect(manager.callWith(cat, 'tokens/create', { user: 'dan' })).rejects.toMatchObject(REFUSED);
  await expect(manager.callWith(cat, 'tokens/list', { user: 'dan' })).rejects.toMatchObject(REFUSED);
  const request = { name: 'dan', password: 'x', currentPassword: 'dan-password' };
  await expect(manager.callWith(cat, 'users/set-password', request)).rejects.toMatchObject(REFUSED);
});

it('lets JP1_USERNAME only lower rights', async () => {
  const token = await manager.addUser('eve', 'Guest');
  await expect(whoIs(token, 'jp1admin')).rejects.toMatchObject(REFUSED);
  expect(await whoIs(token, 'eve')).toMatchObject({ user: 'eve', administers: false });
  expect(await whoIs('command-token', 'eve')).toMatchObject({ user: 'eve', administers: false });
  expect(await whoIs('command-token', 'jp1admin')).toMatchObject({ user: 'jp1admin', administers: true });
});

it('limits failures alike for a user and for a name that is none, also when they come at once', async () => {
  await manager.addUser('fay', 'Guest');
  const failures = async (user: string) => {
    const tries = Array.from({ length: 7 }, () => signIn(user, 'wrong').catch(({ message }) => message));
    return (await Promise.all(tries)).sort();
  };
  const ofUser = await failures('fay');
  expect(ofUser.filter((message) => message.includes('Try again in 60 s'))).toHaveLength(2);
  expect(await failures('nobody')).toEqual(ofUser);
  await expect(signIn('fay')).rejects.toMatchObject({ code: 'too-many-attempts' });
  manager.clock.advance(MINUTE);
  expect((await signIn('fay')).user).toBe('fay');
});

it('limits the failures of one address over many names', async () => {
  manager.clock.advance(10 * MINUTE);
  const tries = Array.from({ length: 22 }, (_, at) => signIn(`name${at}`).catch(({ code }) => code));
  expect((await Promise.all(tries)).filter((code) => code === 'too-many-attempts')).toHaveLength(2);
  manager.clock.advance(10 * MINUTE);
  expect(
    ['2001:db8::1', '2001:db8:0:0:1::', '2001:db8::1:0:0:0:1', '::ffff:10.0.0.1'].map(networkOf),
  ).toEqual(['2001:db8:0:0', '2001:db8:0:0', '2001:db8:0:1', '10.0.0.1']);
});

it("gives a job its user's rights while it runs, across a restart, and stores no secret", async () => {
  const token = await manager.addUser('gus', 'Operator');
  writeFileSync(join(manager.dir, 'user-mapping'), `gus:*:${userInfo().username}\n`, { mode: 0o600 });
  const script = 'echo $YAKAN_JOB_TOKEN >$DIR/t; mv $DIR/t $DIR/token; sleep 600';
  await manager.define(`unit=net,,,;{ty=n;el=job,j,+0+0;unit=job,,,;{ty=j;te="${script}";}}`);
  const { done } = await manager.callWith(token, 'registrations/enter', {
    unit: '/net',
    timing: { kind: 'immediate' },
  });
  await waitFor(() => existsSync(join(manager.dir, 'token')));
  const jobToken = readFileSync(join(manager.dir, 'token'), 'utf8').trim();

  await manager.stopManager();
  await manager.startManager();
  expect(await whoIs(jobToken, 'gus')).toMatchObject({
    credential: 'job',
    grants: [{ level: 'JP1_AJS_Operator' }],
  });
  await expect(whoIs(jobToken, 'jp1admin')).rejects.toMatchObject(REFUSED);
  await expect(manager.callWith(jobToken, 'tokens/create', {})).rejects.toMatchObject(REFUSED);
  const stored = await wholeDatabase();
  expect(stored).toContain('users/add');
  for (const secret of [token, jobToken.slice(-43), 'gus-password']) expect(stored).not.toContain(secret);

  await manager.callWith(jobToken, 'runs/kill', { unit: '/net' });
  await manager.call('runs/wait', { execId: done[0].execIds[0] });
  await expect(whoIs(jobToken)).rejects.toThrow('has ended');
});

it('has noted refused passwords in the scheduler log', async () => {
  const { entries } = await manager.call('history/scheduler-log', { types: ['A013'], limit: 1 });
  expect(entries).toMatchObject([{ messageId: 'KAVS1009-W' }]);
});
