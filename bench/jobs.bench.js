import { counted, withService } from './harness.js';
import { QUEUE_PEERS, withPeers, XARGS, XARGS_WITH_SESSIONS } from './peers/peers.js';
import { sideBySide } from './side-by-side.js';
import { WIDTH } from './workloads.js';

const AGAINST_THE_BEST = { target: { leastRatio: 1.3 }, goal: { leastRatio: 2 } };

export default function measure({ samples = 3, sized }) {
  const compare = (service) =>
    withPeers(QUEUE_PEERS, service.databaseUrl, async (queues) => {
      const race = async (name, work) => {
        const rates = await sideBySide(service, [...queues, XARGS, XARGS_WITH_SESSIONS], work, samples);
        const [peer, ...otherPeers] = rates.peers.filter(({ name }) => QUEUE_PEERS.includes(name));
        const floors = [XARGS, XARGS_WITH_SESSIONS].map((floor) =>
          rates.peers.find(({ name }) => name === floor.name),
        );
        return [
          { name, unit: 'jobs/s', samples: rates.samples, peer, otherPeers, ...AGAINST_THE_BEST },
          floors,
        ];
      };
      const [many, links] = [sized(2000), sized(300)];
      const [wide, wideFloors] = await race(`${counted(many)} independent jobs, ${WIDTH} at a time`, {
        shape: 'independent',
        jobs: many,
      });
      const [chain, chainFloors] = await race(`A chain of ${counted(links)} jobs`, {
        shape: 'chain',
        jobs: links,
      });
      const seconds = (rates) => rates.map((rate) => many / rate);
      const [bare, withSessions] = wideFloors.map(({ name, samples }) => ({
        name,
        samples: seconds(samples),
      }));
      return [
        wide,
        {
          name: 'The same, beside no state at all',
          unit: 's',
          samples: seconds(wide.samples),
          peer: bare,
          otherPeers: [withSessions],
          goal: { ratio: 1.25 },
        },
        { ...chain, otherPeers: [...chain.otherPeers, ...chainFloors] },
      ];
    });
  return withService(compare, { YAKAN_MAX_JOBS: String(WIDTH) });
}
