import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { chain, withService } from './harness.js';

const MINUTE_MS = 60_000;
/** Time to register before the first run is due, and for a run to be over before anything else is done. */
const QUIET_MS = 5000;
const CLOCK = 'date +%s%3N';

/** Start times are whole minutes, so each sample takes one. The job itself says when it ran. */
export default function measure({ samples = 5 }) {
  return withService(async ({ dir, run }) => {
    const first = Math.ceil((Date.now() + QUIET_MS) / MINUTE_MS) * MINUTE_MS;
    const times = Array.from({ length: samples }, (_, index) => first + index * MINUTE_MS);
    const jobnets = times.map((due) => {
      const [day, time] = new Date(due).toISOString().split('T');
      const schedule = `sd=${day.replaceAll('-', '/')};st=${time.slice(0, 5)};`;
      return chain(`at${due}`, [`${CLOCK} > '${join(dir, String(due))}'`], schedule);
    });
    await run('ajsdefine', ['-'], jobnets.join(''));
    await run('ajsentry', ['-s', '/*']);

    const [own, peers] = [[], []];
    for (const due of times) {
      const peerDue = due + QUIET_MS;
      // The kernel may be late by a thousandth of a long sleep, so the last second is slept by itself.
      for (const until of [peerDue - 1000, peerDue]) await sleep(until - Date.now());
      peers.push(Number(execFileSync('/bin/sh', ['-c', CLOCK])) - peerDue);
      own.push(Number(readFileSync(join(dir, String(due)), 'utf8')) - due);
    }
    return {
      name: 'From the start time to the first job, on an idle service',
      unit: 'ms',
      samples: own,
      peer: { name: 'a Node timer that starts `sh`', samples: peers },
      target: { under: 100 },
    };
  });
}
