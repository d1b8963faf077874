import { join } from 'node:path';
import { instant } from '@yakan/core-model';
import { sql } from 'kysely';
import { createTestDatabase, query } from '../../../../test/support/database.ts';
import { waitFor } from '../../../../test/support/wait-for.ts';
import { connect } from '../connection/connect.ts';
import { migrate } from '../connection/migrate.ts';
import { listSchedulerLog } from '../history/scheduler-log.ts';
import { takeOwnership } from '../standby/ownership.ts';
import { type Commit, commit, CommitInDoubt } from './commit.ts';

const at = instant(1_800_000_000_000);
const NOTHING: Commit = {
  control: {},
  definitions: new Map(),
  units: new Map(),
  registrations: new Map(),
  occurrenceRecords: new Map(),
  releases: new Map(),
  runs: new Map(),
  unitRuns: [],
  dispatches: new Map(),
  queuedJobs: new Map(),
  timers: new Map(),
  connectorCalls: new Map(),
  outputs: [],
  sent: [],
  received: [],
  log: [],
  unregistered: [],
  audit: [],
  requests: [],
  ledger: { runs: [], units: [], attempts: [], changes: [], renamed: [] },
  events: [],
};
const TIMER = { timers: new Map([['t', {}]]) };
const REQUEST = { ...TIMER, audit: [{ at, user: 'me', operation: 'runs/kill', details: {} }] };

let url;
let db;
let ownership;
beforeAll(async () => {
  url = await createTestDatabase();
  db = connect(url, { ownedConnections: 1 });
  await migrate(db, join(import.meta.dirname, '../../../../migrations'));
});
beforeEach(async () => {
  ownership = await takeOwnership(db, 'S');
});
afterEach(() => ownership.release());
afterAll(() => db.destroy());

const write = (changes) => commit(ownership, { ...NOTHING, ...changes });
const failureOf = (changes) => write(changes).catch((error) => error);
const backend = async () => (await sql`select pg_backend_pid() as pid`.execute(ownership.db)).rows[0].pid;

/** Ends the connection while the commit waits for a lock. */
async function cutOff(changes) {
  const pid = await backend();
  return db.transaction().execute(async (tx) => {
    await sql`select from services for update`.execute(tx);
    const failure = failureOf(changes);
    await waitFor(
      async () => (await query(url, `select from pg_locks where pid = ${pid} and not granted`)).length,
    );
    await query(url, `select pg_terminate_backend(${pid}, 10000)`);
    return failure;
  });
}

it.each([TIMER, REQUEST])('writes nothing under an old epoch', async (changes) => {
  await query(url, 'update services set epoch = epoch + 1');
  expect(await failureOf(changes)).toMatchObject({ code: 'wrong-state' });
  expect(await query(url, 'select from timers union all select from audit')).toEqual([]);
});

it('is in no doubt when the server refuses it', async () => {
  const failure = await failureOf({ ...TIMER, unitRuns: [{ execId: '@A1', path: '/no/run', body: {} }] });
  expect(failure).toMatchObject({ code: '23503' });
  expect(await query(url, 'select from timers')).toEqual([]);
});

it('is in no doubt when the connection was known to be lost', async () => {
  await query(url, `select pg_terminate_backend(${await backend()}, 10000)`);
  await expect(backend()).rejects.toMatchObject({ code: 'database-unavailable' });
  expect(await failureOf(TIMER)).toMatchObject({ code: 'database-unavailable' });
});

it('is in doubt when it was sent and not answered', async () => {
  expect(await cutOff(TIMER)).toBeInstanceOf(CommitInDoubt);
});

it("leaves an operator's request in no doubt until its writes are answered", async () => {
  expect(await cutOff(REQUEST)).toMatchObject({ code: 'database-unavailable' });
});

it('drops the output of a run that it deletes, also one that it has only just noted', async () => {
  await write({ outputs: [{ attemptId: 'old', execId: '@A1' }] });
  const outputs = [
    { attemptId: 'new', execId: '@A1' },
    { attemptId: 'other', execId: '@A2' },
  ];
  await write({ outputs, runs: new Map([['@A1', undefined]]) });
  const dropped = await query(url, 'select attempt_id as id from outputs where dropped order by 1');
  expect(dropped).toEqual([{ id: 'new' }, { id: 'old' }]);
});

it('sums normal ends, and forgets those at or below a jobnet that is unregistered', async () => {
  const ends = (...paths) => paths.map((path) => ({ at, occasion: 'job-normal', path, tookMs: 10 }));
  await write({ log: ends('/a', '/a/j', '/a.b', '/a.b', '/a0') });
  await write({ log: ends('/a/k', '/a.b'), unregistered: ['/a'] });
  expect(await query(url, 'select path, normal_ends, total_ms from unit_statistics order by 1')).toEqual([
    { path: '/a.b', normal_ends: 3, total_ms: 30 },
    { path: '/a0', normal_ends: 1, total_ms: 10 },
  ]);
});

it('keeps text in a body that PostgreSQL could not hold as text', async () => {
  const body = { printed: 'a\0b \ud800 "\\" 髙' };
  await write({ dispatches: new Map([['odd', body]]) });
  expect(await query(url, 'select body from dispatches')).toEqual([{ body }]);
});

it('stores all the definitions of a large import, or none', async () => {
  const definitions = new Map(Array.from({ length: 250 }, (_, index) => [`import${index}`, {}]));
  const stored = async () => (await query(url, "select from definitions where id like 'import%'")).length;
  await failureOf({ ...REQUEST, definitions, units: new Map([['/net', 'missing']]) });
  expect(await stored()).toBe(0);
  await write({ ...REQUEST, definitions, units: new Map([['/net', 'import249']]) });
  expect(await stored()).toBe(250);
});

it('gives the log of a period in the order of writing, though the clock was set back within it', async () => {
  const seconds = [-9, 5, -1, 1, 6];
  const log = seconds.map((second) => ({ at: at + 1e9 + second * 1000, occasion: `at ${second}` }));
  await write({ log });
  const listedFrom = async (from) =>
    (await listSchedulerLog(db, { service: 'S', from })).map(({ body }) => body.occasion);
  expect(await listedFrom(at + 1e9)).toEqual(['at 5', 'at 1', 'at 6']);
  expect(await listedFrom(at + 2e9)).toEqual([]);
});
