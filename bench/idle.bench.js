import { setTimeout as sleep } from 'node:timers/promises';
import { chain, withService } from './harness.js';
import { cpuMs, processesOf } from './processor-time.js';

const JOBNETS = 10_000;
/** Longer than the agent's poll, so that each sample holds one. */
const WINDOW_MS = 30_000;

export default function measure({ samples = 5 }) {
  return withService((empty) =>
    withService(async (full) => {
      const hour = (new Date().getUTCHours() + 12) % 24;
      const daily = `sd=en;st=${hour}:00;cy=(1,d);`;
      const jobnets = Array.from({ length: JOBNETS }, (_, index) => chain(`n${index}`, ['true'], daily));
      await full.run('ajsdefine', ['-'], jobnets.join(''));
      await full.run('ajsentry', ['-s', '/*']);

      const services = await Promise.all([full, empty].map(processesOf));
      await sleep(WINDOW_MS);
      const [own, peers] = [[], []];
      for (let sample = 0; sample < samples; sample++) {
        const before = services.map(cpuMs);
        await sleep(WINDOW_MS);
        const [ownShare, peerShare] = services.map(
          (pids, index) => ((cpuMs(pids) - before[index]) / WINDOW_MS) * 100,
        );
        own.push(ownShare);
        peers.push(peerShare);
      }
      return {
        name: `An idle service with ${JOBNETS.toLocaleString('en-US')} registered jobnets`,
        unit: '% of a core',
        samples: own,
        peer: { name: 'an empty service', samples: peers },
        target: { under: 1 },
      };
    }),
  );
}
