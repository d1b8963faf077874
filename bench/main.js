// Usage: npm run bench -- [--samples N] [--size FRACTION] [NAME...]
// Runs each NAME.bench.js of this folder, or all of them, and prints the tables of README.md.
// A benchmark's default export takes `{ samples, sized }` and gives one figure or a list; see figures.js.
// `sized(2000)` is that count, or its fraction in a trial run.
import { readdirSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { describeMachine, figureTable, isMet } from './figures.js';

const SUFFIX = '.bench.js';

const { values, positionals } = parseArgs({
  options: { samples: { type: 'string' }, size: { type: 'string', default: '1' } },
  allowPositionals: true,
});
const samples = values.samples === undefined ? undefined : Number(values.samples);
const size = Number(values.size);
const sized = (count) => Math.ceil(count * size);
const known = readdirSync(import.meta.dirname)
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length));

const areNumbersSound = /^[1-9]\d*$/.test(values.samples ?? '1') && size > 0 && size <= 1;
if (positionals.some((name) => !known.includes(name)) || !areNumbersSound) {
  console.error(`Usage: npm run bench -- [--samples N] [--size FRACTION] [${known.join('|')}]...`);
  process.exit(2);
}

const figures = [];
for (const name of positionals.length > 0 ? positionals : known) {
  console.error(`Measuring ${name}...`);
  const { default: measure } = await import(`./${name}${SUFFIX}`);
  figures.push(...[await measure({ samples, sized })].flat());
}
console.log(`${describeMachine()}\n\n${figureTable(figures)}`);
if (!figures.every(isMet)) process.exitCode = 1;
