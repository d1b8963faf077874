// Usage: npm run bench -- [--samples N] [NAME...]
// Runs each NAME.bench.js of this folder, or all of them, and prints the table of docs/performance.md.
// A benchmark's default export takes `{ samples }` and gives one figure or a list; see figures.js.
import { readdirSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { describeMachine, figureTable, isMet } from './figures.js';

const SUFFIX = '.bench.js';

const { values, positionals } = parseArgs({
  options: { samples: { type: 'string' } },
  allowPositionals: true,
});
const samples = values.samples === undefined ? undefined : Number(values.samples);
const known = readdirSync(import.meta.dirname)
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length));

if (positionals.some((name) => !known.includes(name)) || !/^[1-9]\d*$/.test(values.samples ?? '1')) {
  console.error(`Usage: npm run bench -- [--samples N] [${known.join('|')}]...`);
  process.exit(2);
}

const figures = [];
for (const name of positionals.length > 0 ? positionals : known) {
  console.error(`Measuring ${name}...`);
  const { default: measure } = await import(`./${name}${SUFFIX}`);
  figures.push(...[await measure({ samples })].flat());
}
console.log(`${describeMachine()}\n\n${figureTable(figures)}`);
if (!figures.every(isMet)) process.exitCode = 1;
