/** The entry of the linked program: runs the seeds that its arguments name, and prints a report as JSON. */
import { createHash } from 'node:crypto';
import { serialize } from 'node:v8';
import { replaceGlobals } from './platform/globals.ts';
import { scene } from './scene.ts';
import { Machine } from './world/machine.ts';
import { World } from './world/world.ts';

const [first, count, seconds] = process.argv.slice(2).map(Number);
// Stacks are slow to take, and a replay shows them.
if (count > 1) Error.stackTraceLimit = 0;
replaceGlobals();
// Some modules look at the disk as they load.
World.begin(0).current = new Machine('loader').spawn('loader');
const { simulate } = await import('./simulate.ts');

const traces = createHash('sha256');
const report = { seeds: 0, steps: 0, counts: {}, failure: undefined, digest: '', trace: [], commits: '' };
for (let seed = first; report.seeds < count && process.uptime() < seconds && !report.failure; seed++) {
  const { steps, counts, violation, trace } = await simulate(seed);
  report.seeds++;
  report.steps += steps;
  for (const [what, times] of counts) report.counts[what] = (report.counts[what] ?? 0) + times;
  traces.update(trace.join('\n'));
  report.trace = trace;
  if (violation) report.failure = { seed, violation };
}
report.commits = count === 1 ? serialize(scene.witness.commits).toString('base64') : '';
report.digest = traces.digest('hex');
process.stdout.write(JSON.stringify(report));
