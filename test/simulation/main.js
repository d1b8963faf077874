/** `npm run simulate -- [--minutes N | --seeds N] [--from SEED]`, or `-- --seed SEED` to replay one with its trace. */
import { randomInt } from 'node:crypto';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { linkSimulation } from './link.js';
import { MUTATIONS } from './mutations.js';

/** Each process takes this many, which bounds its memory and the wait for a word of progress. */
const SEEDS_A_PROCESS = 2000;

const text = { type: 'string' };
const { values } = parseArgs({
  options: { seed: text, seeds: text, from: text, minutes: text, without: text, jobs: text },
});
if (values.without !== undefined && !(values.without in MUTATIONS))
  throw new Error(`--without takes one of: ${Object.keys(MUTATIONS).join(', ')}`);
const folder = join(import.meta.dirname, '../../node_modules/.cache/simulation', values.without ?? 'whole');
const runSeeds = await linkSimulation(folder, MUTATIONS[values.without]);

if (values.seed === undefined) await explore();
else await replay(Number(values.seed));

async function replay(seed) {
  const { trace, failure } = await runSeeds(seed, 1);
  console.log(trace.join('\n'));
  process.exitCode = failure ? 1 : 0;
}

async function explore() {
  const first = Number(values.from ?? randomInt(2 ** 30));
  const last = first + Number(values.seeds ?? Infinity);
  const seconds = Number(values.minutes ?? (values.seeds ? Infinity : 1)) * 60;
  const total = { seeds: 0, steps: 0, counts: {} };
  let next = first;
  console.log(`From seed ${first}`);

  async function work() {
    while (next < last && process.uptime() < seconds && !process.exitCode) {
      const count = Math.min(SEEDS_A_PROCESS, last - next);
      const { seeds, steps, counts, failure } = await runSeeds(
        (next += count) - count,
        count,
        seconds - process.uptime(),
      );
      total.seeds += seeds;
      total.steps += steps;
      for (const [what, times] of Object.entries(counts))
        total.counts[what] = (total.counts[what] ?? 0) + times;
      console.log(`${total.seeds} seeds, ${total.steps} steps`);
      if (!failure) continue;
      const without = values.without ? ` --without ${values.without}` : '';
      console.log(
        `Broken: ${failure.violation}\nReplay: npm run simulate -- --seed ${failure.seed}${without}`,
      );
      process.exitCode = 1;
    }
  }
  await Promise.all(Array.from({ length: Number(values.jobs ?? availableParallelism()) }, work));
  if (!process.exitCode) console.table(Object.fromEntries(Object.entries(total.counts).sort()));
}
