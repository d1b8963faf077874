// npm run fuzz -- [--minutes N] [--from SEED] [--seeds N] [--only TARGET]
import { randomInt } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { fuzzTargets } from './fuzz-targets.ts';
import { feed, inputOf } from './fuzz.ts';

const SWOLLEN_BYTES = 100_000;
/** Of processor time. Work that grows with the square of such an input takes several times as long. */
const SLOW_MS = 2500;

const text = { type: 'string' } as const;
const { values } = parseArgs({ options: { minutes: text, from: text, seeds: text, only: text } });
const from = Number(values.from ?? randomInt(2 ** 30));
const until = from + Number(values.seeds ?? Infinity);
const deadline = Date.now() + Number(values.minutes ?? 10) * 60_000;

const folder = mkdtempSync(join(tmpdir(), 'yakan-fuzz-'));
const all = await fuzzTargets(folder);
const targets = new Map(Object.entries(all).filter(([name]) => name === (values.only ?? name)));
if (targets.size === 0) throw new Error(`The targets are: ${Object.keys(all).join(', ')}`);
console.log(`From seed ${from}. If it stops answering, ${folder} holds the last input of each reader.`);

let [seed, inputs] = [from, 0];
for (; seed < until && Date.now() < deadline && targets.size > 0; seed++) {
  for (const [name, target] of targets) {
    const input = inputOf(target, seed, SWOLLEN_BYTES);
    const before = process.cpuUsage();
    inputs++;
    try {
      await feed(target, input);
      const spentMs = process.cpuUsage(before).user / 1000;
      if (spentMs > SLOW_MS) throw new Error(`It took ${Math.round(spentMs)} ms.`);
    } catch (error) {
      const kept = join(folder, `${name}.${seed}`);
      writeFileSync(kept, input);
      console.error(`${name}: ${kept}\n  npm run fuzz -- --only '${name}' --from ${seed} --seeds 1\n`, error);
      targets.delete(name);
      process.exitCode = 1;
    }
  }
}
console.log(
  `${inputs} inputs from ${seed - from} seeds: ${process.exitCode ? 'failed' : 'no crash and no hang'}.`,
);
if (!process.exitCode) rmSync(folder, { recursive: true });
