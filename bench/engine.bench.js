import { counted, withService } from './harness.js';
import { withPeers } from './peers/peers.js';
import { StandInAgent } from './stand-in-agent.js';
import { defineJobnet, numbers } from './workloads.js';

const AGENTS = 4;

export default function measure({ samples = 3, sized }) {
  const jobs = sized(10_000);
  return withService((service) =>
    withPeers(['Graphile Worker'], service.databaseUrl, async ([queue]) => {
      const agents = await Promise.all(numbers(AGENTS).map((n) => StandInAgent.join(service, `host${n}`)));
      const [own, peers] = [[], []];
      try {
        const keysOf = (job) => `te="true";ex="host${job % AGENTS}";`;
        const once = await defineJobnet(service, 'net', { shape: 'independent', jobs }, keysOf);
        for (let round = 1; round <= samples + 1; round++) {
          own.push(await once());
          const given = agents.reduce((sum, agent) => sum + agent.jobs, 0);
          if (given !== round * jobs) throw new Error(`The agents got ${given} of ${round * jobs} jobs.`);
          peers.push(await queue.run('independent', Array(jobs).fill('')));
        }
      } finally {
        await Promise.all(agents.map((agent) => agent.stop()));
      }
      // The first round warms up.
      const rates = (times) => times.slice(1).map((ms) => (jobs / ms) * 1000);
      return {
        name: `Engine and store alone: ${counted(jobs)} jobs on ${AGENTS} stand-in agents`,
        unit: 'jobs/s',
        samples: rates(own),
        peer: { name: `${queue.name} with empty tasks`, samples: rates(peers) },
        target: { over: 2000 },
        goal: { over: 5000 },
      };
    }),
  );
}
