// Where the time of the `jobs` workloads goes: the processor time of a job, by process.
import { join } from 'node:path';
import { withService } from './harness.js';
import { pidOf } from './probes.js';
import { cpuMs, processTimes } from './processor-time.js';
import { checkedRate, defineMarkingJobnet, WIDTH } from './workloads.js';

export default function measure({ samples = 5, sized }) {
  const both = async (service) => [
    ...(await costsOf(service, 'Independent jobs', { shape: 'independent', jobs: sized(2000) }, samples)),
    ...(await costsOf(service, 'A chain', { shape: 'chain', jobs: sized(300) }, samples)),
  ];
  return withService(both, { YAKAN_MAX_JOBS: String(WIDTH) });
}

async function costsOf(service, name, { shape, jobs }, samples) {
  const work = { shape, jobs, marks: join(service.dir, 'marks') };
  const once = await defineMarkingJobnet(service, shape, work);
  const read = await meterOf(service);
  await once();
  const rounds = [];
  while (rounds.length < samples) {
    const before = read();
    const elapsed = 1000 / (await checkedRate('Yakan', work, once));
    const costs = Object.entries(read()).map(([part, ms]) => [part, (ms - before[part]) / jobs]);
    rounds.push({ ...Object.fromEntries(costs), elapsed });
  }
  return Object.keys(rounds[0]).map((part) => ({
    name: `${name}: ${part}`,
    unit: 'ms a job',
    samples: rounds.map((round) => round[part]),
  }));
}

async function meterOf(service) {
  const [database, manager, agent] = await Promise.all(
    ['database', 'manager', 'agent'].map((role) => pidOf(service, role)),
  );
  return () => {
    const all = processTimes();
    const supervisors = all.filter(({ parent }) => parent === agent);
    const sum = (member) => supervisors.reduce((total, each) => total + each[member], 0);
    return {
      'the job': sum('endedChildrenMs'),
      supervisor: sum('ownMs'),
      agent: all.find(({ pid }) => pid === agent).ownMs,
      manager: cpuMs([manager]),
      PostgreSQL: cpuMs([database]),
    };
  };
}
