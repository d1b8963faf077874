import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { chain, withService } from './harness.js';

const JOBNETS = 10_000;
/** Longer than the agent's poll, so that each sample holds one. */
const WINDOW_MS = 30_000;
const TICK_MS = 1000 / Number(execFileSync('getconf', ['CLK_TCK']));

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

export async function processesOf({ run }) {
  return JSON.parse(await run('yakan', ['status', '--json'])).processes.map(({ pid }) => pid);
}

/** The processor time of these processes and their children, living or ended. */
export function cpuMs(pids) {
  let ticks = 0;
  for (const pid of readdirSync('/proc').filter((name) => /^\d+$/.test(name))) {
    const fields = statOf(pid);
    const [parent, times] = [fields[1], fields.slice(11, 15)];
    if (pids.includes(Number(pid)) || pids.includes(parent)) ticks += times.reduce((sum, time) => sum + time);
  }
  return ticks * TICK_MS;
}

/** The fields of /proc/PID/stat that follow the program's name, or none if the process has gone. */
function statOf(pid) {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
    return stat
      .slice(stat.lastIndexOf(')') + 2)
      .split(' ')
      .map(Number);
  } catch {
    return [];
  }
}
