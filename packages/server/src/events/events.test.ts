import { fileURLToPath } from 'node:url';
import { DAY_MS, instant, type NewEvent } from '@yakan/core-model';
import { connect, type Database, insertEvents, migrate, readEvents, type Schema } from '@yakan/store';
import { sql } from 'kysely';
import { createTestDatabase } from '../../../../test/support/database.ts';
import { ManualClock } from '../../../../test/support/manual-clock.ts';
import { waitFor } from '../../../../test/support/wait-for.ts';
import { Housekeeper } from '../loop/housekeeper.ts';
import { Feed } from './feed.ts';
import { Publisher } from './publisher.ts';

const logger = { info() {}, warn() {}, error() {} };
const clock = new ManualClock('2027-05-10T09:00:00+09:00');
const never = new AbortController().signal;
let db: Database;
let feed: Feed;
let publisher: Publisher;
let commits = 0;

const event = (message: string): NewEvent => ({
  id: 1,
  issuedAt: clock.now(),
  source: { host: 'h' },
  message,
  attributes: {},
});
const messagesAfter = async (after: number) =>
  (await readEvents(db, { after, limit: 100 })).map(({ message }) => message);

beforeAll(async () => {
  db = connect<Schema>(await createTestDatabase());
  await migrate(db, fileURLToPath(new URL('../../../../migrations', import.meta.url)));
  feed = new Feed({ db, clock, logger });
  const committed = () => {
    commits++;
    feed.announce();
  };
  publisher = new Publisher({ db, clock, committed });
});
afterAll(() => db.destroy());

it('gives a follower every event of many senders once and in order, from few commits', async () => {
  const sent = Array.from({ length: 2500 }, (_, index) => `m${index}\0\ud800`);
  const followed: string[] = [];
  const start = await feed.last();
  const following = (async () => {
    for await (const events of feed.follow(start, never)) {
      if (followed.push(...events.map(({ message }) => message)) === sent.length) return;
    }
  })();
  const serials = await Promise.all(sent.map((message) => publisher.publish([event(message)])));
  await following;
  expect(followed).toEqual(sent);
  expect(serials.flat()).toEqual(sent.map((_, index) => index + 1));
  expect(commits).toBe(3);
});

it('lets no event overtake one whose commit is still to come', async () => {
  const start = await feed.last();
  const slow = await db.startTransaction().execute();
  await insertEvents(slow, [{ ...event('slow'), arrivedAt: clock.now() }]);
  const quick = publisher.publish([event('quick')]);
  await waitFor(async () => {
    const blocked = sql`select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'`;
    return (await blocked.execute(db)).rows.length > 0;
  });
  expect(await messagesAfter(start)).toEqual([]);
  await slow.commit().execute();
  await quick;
  expect(await messagesAfter(start)).toEqual(['slow', 'quick']);
});

it('stores a resend once, and answers it with the first serial number', async () => {
  const start = await feed.last();
  const a = { ...event('a'), key: 'trap/1' };
  const first = await publisher.publish([a, a]);
  const second = await publisher.publish([a, { ...event('b'), key: 'trap/2' }]);
  expect([...first, second[0]]).toEqual([start + 1, start + 1, start + 1]);
  expect(await messagesAfter(start)).toEqual(['a', 'b']);
});

it("fails only the sender whose own writes fail, and keeps none of that sender's events", async () => {
  const start = await feed.last();
  const results = await Promise.allSettled([
    publisher.publish([event('before')]),
    publisher.publish([event('faulty')], (tx) => sql`select 1 / 0`.execute(tx)),
    publisher.publish([event('after')]),
  ]);
  expect(results.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'fulfilled']);
  expect(await messagesAfter(start)).toEqual(['before', 'after']);
});

it("finds another manager's events, which nothing announces", async () => {
  let found: unknown;
  void feed.next(await feed.last(), never).then((events) => (found = events));
  await insertEvents(db, [{ ...event('foreign'), arrivedAt: clock.now() }]);
  await waitFor(() => {
    clock.advance(2000);
    return found;
  });
  expect(found).toMatchObject([{ message: 'foreign' }]);
});

it('deletes events after their days, and never reuses a serial number', async () => {
  const last = await feed.last();
  clock.advance(2 * DAY_MS);
  await insertEvents(db, [{ ...event('kept'), arrivedAt: instant(clock.now() - DAY_MS) }]);
  const housekeeper = new Housekeeper({
    db,
    services: ['S'],
    outputDir: '',
    logDays: 9,
    eventDays: 1,
    clock,
    logger,
  });
  housekeeper.start();
  await waitFor(async () => (await messagesAfter(0)).length === 1);
  await housekeeper.stop();
  expect(await readEvents(db, { limit: 9 })).toMatchObject([{ message: 'kept', serial: last + 1 }]);
});
