import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { chain, counted, withService } from './harness.js';
import { check, until, withSql } from './probes.js';
import { StandInAgent } from './stand-in-agent.js';
import { markCommand, numbers } from './workloads.js';

const MINUTE_MS = 60_000;
/** To define and register them all before the first are due. */
const PREPARATION_MS = 10_000;

/** The crowd's jobs are real, and queue for the local agent. The bystander, registered last, has a stand-in. */
export default function measure({ samples = 3, sized }) {
  const jobnets = sized(1000);
  return withService(async (service) => {
    const agent = await StandInAgent.join(service, 'other');
    const marksOf = (due) => join(service.dir, `marks${due}`);
    const first = Math.ceil((Date.now() + PREPARATION_MS) / MINUTE_MS) * MINUTE_MS;
    const times = numbers(samples).map((index) => first + index * MINUTE_MS);
    const [all, bystander, drained] = [[], [], []];
    try {
      await register(service, times, (due, keys) => [
        ...numbers(jobnets).map((n) => chain(`a${due}-${n}`, [markCommand(marksOf(due), n)], keys)),
        chain(`z${due}`, ['true'], `${keys}ex="other";`),
      ]);
      if (Date.now() > first) throw new Error('The jobnets were due before they were all registered.');
      await withSql(service, async (sql) => {
        const count = async (rows) => Number((await sql(`select count(*) from ${rows}`))[0].count);
        for (const [index, due] of times.entries()) {
          await sleep(due - Date.now());
          const total = (index + 1) * (jobnets + 1);
          // An attempt gets its row here in the commit that dispatches it.
          const [begun, given] = await Promise.all([
            until('all have begun', async () => (await count('outputs')) === total, 20),
            until('the bystander has its job', () => agent.jobs > index, 5),
          ]);
          const haveEnded = async () => (await count("runs where status = 'normal'")) === total;
          drained.push((await until('all have ended', haveEnded, 100)) - due);
          all.push(begun - due);
          bystander.push(given - due);
          const marks = readFileSync(marksOf(due), 'utf8').trim().split('\n');
          check('jobs that ran', marks.length, jobnets);
          check('different jobs', new Set(marks).size, jobnets);
        }
      });
    } finally {
      await agent.stop();
    }
    return [
      {
        name: `${counted(jobnets)} jobnets due in one minute: until all have begun`,
        unit: 'ms',
        samples: all,
        target: { under: 5000 },
        goal: { under: 1000 },
      },
      {
        name: 'Until another agent has the job of one more',
        unit: 'ms',
        samples: bystander,
        peer: { name: 'until their own agent has run them', samples: drained },
        target: { under: 1000 },
      },
    ];
  });
}

async function register({ run }, times, jobnetsAt) {
  const definitions = times.flatMap((due) => {
    const [day, time] = new Date(due).toISOString().split('T');
    return jobnetsAt(due, `sd=${day.replaceAll('-', '/')};st=${time.slice(0, 5)};`);
  });
  await run('ajsdefine', ['-'], definitions.join(''));
  await run('ajsentry', ['-s', '/a*', '/z*']);
}
