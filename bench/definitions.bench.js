import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { estate } from './estate.js';
import { counted, timed, withService } from './harness.js';
import { check, memoryOf, pidOf, restart } from './probes.js';

const JOBS = 20;

export default async function measure({ samples = 3, sized }) {
  const jobnets = sized(5000);
  const text = estate({
    jobnets,
    jobs: JOBS,
    jobnetKeys: `sd=en;st=${(new Date().getUTCHours() + 12) % 24}:00;cy=(1,d);`,
    jobKeys: (net, job) => `sc="/opt/batch/${net}/step${job}.sh";prm="-d daily -n ${job}";un="batch";`,
  });
  const results = [];
  for (let sample = 0; sample < samples; sample++)
    results.push(await withService((service) => defineAndRestart(service, text, jobnets)));

  const figure = (name, member, unit, limit) => ({
    name,
    unit,
    samples: results.map((result) => result[member]),
    ...(limit && { target: { under: limit }, goal: { under: limit / 2 } }),
  });
  return [
    figure(
      `\`ajsdefine\` of ${counted(jobnets * JOBS)} jobs in ${counted(jobnets)} jobnets`,
      'define',
      'ms',
      20_000,
    ),
    figure('The longest wait of another request meanwhile', 'stall', 'ms'),
    figure("The manager's peak memory, defining and registering them", 'peak', 'MB', 500),
    figure('`yakan start` with them, database included', 'ready', 'ms', 5000),
    figure("The manager's memory after that start", 'memory', 'MB', 500),
  ];
}

async function defineAndRestart(service, text, jobnets) {
  const { dir, run, api } = service;
  const file = join(dir, 'estate.def');
  writeFileSync(file, text);
  const defining = timed(() => run('ajsdefine', [file]));
  const [define, stall] = await Promise.all([defining, longestWait(service, defining)]);
  await run('ajsentry', ['-s', '-R', '-T', '/']);
  const { peak } = memoryOf(await pidOf(service, 'manager'));

  const ready = await restart(service);
  const { generations } = await api('runs/show', { unit: '/g0/n0' });
  check('planned runs', generations.length, 1);
  const memory = memoryOf(await pidOf(service, 'manager')).now;
  const lines = async (...options) => (await run('ajsname', [...options, '/'])).split('\n').length;
  check('jobs', await lines('-R', '-J'), jobnets * JOBS);
  check('registered jobnets', await lines('-R', '-T', '-E'), jobnets);
  return { define, stall, peak, ready, memory };
}

/** The slowest answer of the service's loop until the work is over. */
async function longestWait({ api }, work) {
  const over = work.then(() => true);
  let longest = 0;
  do longest = Math.max(longest, await timed(() => api('services/status')));
  while (!(await Promise.race([over, sleep(50, false)])));
  return longest;
}
