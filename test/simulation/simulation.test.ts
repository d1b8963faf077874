import { fileURLToPath } from 'node:url';
import { deserialize } from 'node:v8';
import {
  commit,
  connect,
  loadRunRows,
  loadService,
  migrate,
  takeOwnership,
} from '../../packages/store/src/index.ts';
import { createTestDatabase } from '../support/database.ts';
import { createTestFolder } from '../support/folders.ts';
import { linkSimulation } from './link.js';
import { MUTATIONS } from './mutations.js';
import { Tables } from './world/tables.ts';

const SEEDS = 2000;

let runSeeds;
beforeAll(async () => {
  runSeeds = await linkSimulation(createTestFolder());
});

it(`breaks no invariant in ${SEEDS} nights, in which every kind of fault takes effect`, async () => {
  const { failure, seeds, counts } = await runSeeds(1, SEEDS);
  // `npm run simulate -- --seed N` replays a failure.
  expect(failure).toBeUndefined();
  expect(seeds).toBe(SEEDS);
  const rare = [
    ...[
      'killed in mid-step',
      'SIGSTOP',
      'shut down',
      'database killed',
      'power cut',
      'partition',
      'clock jump',
    ],
    ...['message lost', 'message repeated', 'message delayed', 'write refused by a full disk'],
    ...[
      'reply of the database lost',
      'commit fenced off',
      'attempt unknown',
      'attempt kill',
      'run exec-deffer',
    ],
    ...['kill', 'interrupt', 'rerun', 'change-status'].map((name) => `carried out runs/${name}`),
  ].filter((what) => !(counts[what] >= 10));
  expect(rare).toEqual([]);
}, 400_000);

it('replays a seed exactly, alone or after others', async () => {
  const [alone, afterOthers, another] = [await runSeeds(8, 1), await runSeeds(1, 8), await runSeeds(9, 1)];
  expect(afterOthers.trace).toEqual(alone.trace);
  expect(another.trace).not.toEqual(alone.trace);
});

it.each(['fence', 'claim', 'commit-before-start'])('notices that the %s is taken out', async (name) => {
  const runMutant = await linkSimulation(createTestFolder(), MUTATIONS[name]);
  const { failure } = await runMutant(1, SEEDS);
  expect(failure?.violation).toMatch(/^(?!no process dies)/);
  expect((await runSeeds(failure.seed, 1)).failure).toBeUndefined();
});

it('reads back from its tables what PostgreSQL does after the same commits', async () => {
  const sorted = (rows) =>
    Object.entries(rows).map(([name, value]) => [
      name,
      Array.isArray(value) ? value.map((row) => JSON.stringify(row)).sort() : value,
    ]);
  for (const seed of [1, 2, 3]) {
    const commits = deserialize(Buffer.from((await runSeeds(seed, 1)).commits, 'base64'));
    const db = connect(await createTestDatabase(), { ownedConnections: 1 });
    await migrate(db, fileURLToPath(new URL('../../migrations', import.meta.url)));
    const ownership = await takeOwnership(db, 'AJSROOT1');
    const tables = new Tables();
    try {
      for (const [, changes] of commits.filter(([service]) => service === 'AJSROOT1')) {
        await commit(ownership, changes);
        tables.write(changes);
        const execIds = [...changes.runs.keys()];
        expect(sorted(tables.service())).toEqual(sorted(await loadService(ownership)));
        expect(sorted(tables.runs(execIds))).toEqual(sorted(await loadRunRows(ownership, execIds)));
      }
      expect(tables.service().runs).not.toEqual([]);
    } finally {
      await ownership.release();
      await db.destroy();
    }
  }
});
