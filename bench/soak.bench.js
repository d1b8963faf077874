import { readdirSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { estate } from './estate.js';
import { counted, withService } from './harness.js';
import { check, descriptorsOf, memoryOf, pidOf, restart, runAll, until, withSql } from './probes.js';
import { StandInAgent } from './stand-in-agent.js';
import { numbers } from './workloads.js';

const [JOBNETS, JOBS] = [100, 20];
/** One job of each jobnet is a real process with output. A stand-in takes the rest. */
const REAL_JOB = 0;
/** They keep their rows for a number of days, and so grow throughout a soak of minutes. */
const DATED = { scheduler_log: 'at', events: 'arrived_at' };
/** The audit trail is kept for good. */
const UNBOUNDED = ['audit', ...Object.keys(DATED)];

export default function measure({ sized }) {
  const rounds = Math.max(sized(50), 5);
  return withService(async (service) => {
    const jobKeys = (_, job) => (job === REAL_JOB ? 'te="echo out; echo err >&2";' : 'te="true";ex="host";');
    const definitions = estate({ jobnets: JOBNETS, jobs: JOBS, jobnetKeys: 'rg=2;', jobKeys });
    await service.run('ajsdefine', ['-'], definitions);
    const readings = await withSql(service, (sql) => soak(service, sql, rounds));

    // The first two fifths fill what is kept, and let the heaps reach their size.
    const fifth = Math.floor(rounds / 5);
    const growth = (name, unit, member, pick = (values) => values) => {
      const between = (from, to) => pick(readings.slice(from, to).map((reading) => reading[member]));
      const peer = { name: 'its third fifth', samples: between(2 * fifth, 3 * fifth) };
      return { name, unit, samples: between(-fifth), peer, target: { ratio: 1.1 } };
    };
    // A table shrinks whenever a vacuum happens to find its end empty, so only its peaks show a trend.
    const peak = (values) => [Math.max(...values)];
    const jobs = rounds * JOBNETS * JOBS;
    const [first, last] = [readings[0], readings.at(-1)];
    return [
      growth(`The last fifth of a soak of ${counted(jobs)} jobs: the manager's memory`, 'MB', 'manager'),
      growth("The same: the agent's memory", 'MB', 'agent'),
      growth('The same: descriptors of both', 'open', 'descriptors'),
      growth('The same: tables and indexes at their largest, but for logs', 'MB', 'tables', peak),
      growth('The same: output and spool, but for claims', 'files', 'files'),
      {
        name: 'Scheduler log, events and audit trail',
        unit: 'bytes a job',
        samples: [(last.logBytes - first.logBytes) / (jobs - JOBNETS * JOBS)],
      },
      {
        name: 'Log entries, events and claims that outlast their days',
        unit: 'left',
        samples: [await leftAfterTheirDays(service, rounds * JOBNETS)],
        target: { under: 1 },
      },
    ];
  });
}

const filesIn = ({ dir }, folder) => readdirSync(join(dir, 'home', folder), { recursive: true });

async function soak(service, sql, rounds) {
  // Days of jobs pass in a minute, which is how long autovacuum would otherwise sleep.
  await sql("alter system set autovacuum_naptime = '1s'");
  await sql('select pg_reload_conf()');
  const [manager, agent] = [await pidOf(service, 'manager'), await pidOf(service, 'agent')];
  const standIn = await StandInAgent.join(service, 'host');
  const readings = [];
  try {
    for (const round of numbers(rounds)) {
      await runAll(service, '/g0');
      check('jobs given to the stand-in', standIn.jobs, (round + 1) * JOBNETS * (JOBS - 1));
      const hasSettled = async () => (await sql('select from outputs where dropped limit 1')).length === 0;
      await until('the output of dropped runs is gone', hasSettled);
      const [sizes] = await sql(
        `select sum(bytes) filter (where not is_log) as state, sum(bytes) filter (where is_log) as logs
         from (select pg_total_relation_size(relid) as bytes, relname = any($1) as is_log from pg_stat_user_tables) t`,
        [UNBOUNDED],
      );
      readings.push({
        manager: memoryOf(manager).now,
        agent: memoryOf(agent).now,
        descriptors: descriptorsOf(manager) + descriptorsOf(agent),
        tables: sizes.state / 1e6,
        logBytes: Number(sizes.logs),
        files: filesIn(service, 'jobinf').length + filesIn(service, 'spool/attempts').length,
      });
    }
  } finally {
    await standIn.stop();
  }
  return readings;
}

/** Makes all that is kept by age a year old. A start sweeps at once what would otherwise wait for hours. */
async function leftAfterTheirDays(service, realJobs) {
  const claims = filesIn(service, 'spool/claims');
  check('claims, one for each real job', claims.length, realJobs);
  const lastYear = new Date(Date.now() - 365 * 86_400_000);
  for (const claim of claims) utimesSync(join(service.dir, 'home/spool/claims', claim), lastYear, lastYear);
  await withSql(service, async (sql) => {
    for (const [table, time] of Object.entries(DATED))
      await sql(`update ${table} set ${time} = $1`, [lastYear]);
  });
  await restart(service);
  return withSql(service, async (sql) => {
    const deadline = Date.now() + 60_000;
    let left;
    const isOver = async () => {
      left = filesIn(service, 'spool/claims').length;
      for (const [table, time] of Object.entries(DATED))
        left += Number((await sql(`select count(*) from ${table} where ${time} = $1`, [lastYear]))[0].count);
      return left === 0 || Date.now() > deadline;
    };
    await until('the sweeps are over', isOver, 500);
    return left;
  });
}
