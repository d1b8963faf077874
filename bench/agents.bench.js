import { setTimeout as sleep } from 'node:timers/promises';
import { counted, withService } from './harness.js';
import { cpuMs } from './processor-time.js';
import { check, memoryOf, pidOf } from './probes.js';
import { StandInAgent } from './stand-in-agent.js';
import { defineJobnet, numbers } from './workloads.js';

/** How long the manager holds a poll. Hosts that join over as long poll evenly, and share no round trip. */
const POLL_HOLD_MS = 25_000;
/** Each holds one of the manager's rounds of all hosts, which it makes on the minute. */
const WINDOW_MS = 60_000;

export default function measure({ samples = 1, sized }) {
  const hosts = sized(1000);
  return withService(async (service) => {
    const agents = await Promise.all(
      numbers(hosts).map(async (n) => {
        await sleep((n * POLL_HOLD_MS) / hosts);
        return StandInAgent.join(service, `host${n}`);
      }),
    );
    try {
      const [manager, database] = [await pidOf(service, 'manager'), await pidOf(service, 'database')];
      const [own, databases] = [[], []];
      for (let sample = 0; sample < samples; sample++) {
        const before = [cpuMs([manager]), cpuMs([database])];
        await sleep(WINDOW_MS);
        own.push(((cpuMs([manager]) - before[0]) / WINDOW_MS) * 100);
        databases.push(((cpuMs([database]) - before[1]) / WINDOW_MS) * 100);
      }
      const memory = memoryOf(manager).now;

      const work = { shape: 'independent', jobs: hosts };
      const once = await defineJobnet(service, 'net', work, (job) => `te="true";ex="host${job}";`);
      const everywhere = await once();
      check('hosts that ran one job', agents.filter(({ jobs }) => jobs === 1).length, hosts);
      return [
        {
          name: `An idle manager with ${counted(hosts)} connected stand-in agents`,
          unit: '% of a core',
          samples: own,
          peer: { name: 'its database', samples: databases },
          target: { under: 10 },
          goal: { under: 2 },
        },
        { name: 'Its memory', unit: 'MB', samples: [memory] },
        { name: 'A jobnet with one job for each of them', unit: 'ms', samples: [everywhere] },
      ];
    } finally {
      await Promise.all(agents.map((agent) => agent.stop()));
    }
  });
}
