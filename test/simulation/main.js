/**
 * `npm run simulate -- [--of crashes|meaning] [--minutes N | --seeds N] [--from SEED]`,
 * or `-- [--of meaning] --seed SEED` to replay one with its trace.
 */
import { randomInt } from 'node:crypto';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { linkMeaning, linkSimulation } from './link.js';
import { MUTATIONS as MEANING_MUTATIONS } from './meaning/mutations.js';
import { MUTATIONS } from './mutations.js';

/** Each process takes `batch` seeds, which bounds its memory and the wait for a word of progress. */
const SIMULATIONS = {
  crashes: { link: linkSimulation, mutations: MUTATIONS, batch: 2000 },
  meaning: { link: linkMeaning, mutations: MEANING_MUTATIONS, batch: 25_000, hasShortTrace: true },
};

const text = { type: 'string' };
const { values } = parseArgs({
  options: { of: text, seed: text, seeds: text, from: text, minutes: text, without: text, jobs: text },
});
if (values.of !== undefined && !Object.hasOwn(SIMULATIONS, values.of))
  throw new Error(`--of takes one of: ${Object.keys(SIMULATIONS).join(', ')}`);
const asked = values.of ? [values.of] : Object.keys(SIMULATIONS);
const safeguardsOf = (name) => Object.keys(SIMULATIONS[name].mutations);
const chosen = asked.filter((name) => !values.without || safeguardsOf(name).includes(values.without));
if (chosen.length === 0) throw new Error(`--without takes one of: ${asked.flatMap(safeguardsOf).join(', ')}`);

if (values.seed !== undefined) await replay(await link(chosen[0]), Number(values.seed));
else for (const name of chosen) if (!process.exitCode) await explore(name);

function link(name) {
  const folder = join(import.meta.dirname, '../../node_modules/.cache/simulation', values.without ?? name);
  return SIMULATIONS[name].link(folder, SIMULATIONS[name].mutations[values.without]);
}

async function replay(runSeeds, seed) {
  const { trace, failure } = await runSeeds(seed, 1);
  console.log(trace.join('\n'));
  process.exitCode = failure ? 1 : 0;
}

async function explore(name) {
  const { batch, hasShortTrace } = SIMULATIONS[name];
  const runSeeds = await link(name);
  const first = Number(values.from ?? randomInt(2 ** 30));
  const last = first + Number(values.seeds ?? Infinity);
  const end =
    process.uptime() + (Number(values.minutes ?? (values.seeds ? Infinity : 1)) * 60) / chosen.length;
  const total = { seeds: 0, steps: 0, counts: {} };
  let next = first;
  console.log(`Simulating ${name} from seed ${first}`);

  async function work() {
    while (next < last && process.uptime() < end && !process.exitCode) {
      const count = Math.min(batch, last - next);
      const { seeds, steps, counts, failure } = await runSeeds(
        (next += count) - count,
        count,
        end - process.uptime(),
      );
      total.seeds += seeds;
      total.steps += steps;
      for (const [what, times] of Object.entries(counts))
        total.counts[what] = (total.counts[what] ?? 0) + times;
      console.log(`${total.seeds} seeds, ${total.steps} steps`);
      if (!failure) continue;
      process.exitCode = 1;
      if (hasShortTrace) await replay(runSeeds, failure.seed);
      else console.log(`Broken: ${failure.violation}`);
      const without = values.without ? ` --without ${values.without}` : '';
      console.log(`Replay: npm run simulate -- --of ${name} --seed ${failure.seed}${without}`);
    }
  }
  await Promise.all(Array.from({ length: Number(values.jobs ?? availableParallelism()) }, work));
  if (!process.exitCode) console.table(Object.fromEntries(Object.entries(total.counts).sort()));
}
