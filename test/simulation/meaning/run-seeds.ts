/** The entry of the linked program: runs the seeds that its arguments name, and prints a report as JSON. */
import { simulate, tell } from './simulate.ts';

const [first, count, seconds] = process.argv.slice(2).map(Number);
// Stacks are slow to take, and a replay shows them.
if (count > 1) Error.stackTraceLimit = 0;

const counts = new Map<string, number>();
const report = { seeds: 0, steps: 0, failure: undefined, trace: count === 1 ? tell(first) : [] };
for (let seed = first; report.seeds < count && process.uptime() < seconds && !report.failure; seed++) {
  const { steps, error } = simulate(seed, counts);
  report.seeds++;
  report.steps += steps;
  if (error) report.failure = { seed, violation: error.message };
}
process.stdout.write(JSON.stringify({ ...report, counts: Object.fromEntries(counts) }));
