import { estate } from './estate.js';
import { counted, timeBeside, withService } from './harness.js';
import { multiplyHistory } from './multiply-history.js';
import { check, memoryOf, pidOf, restart, runAll, withSql } from './probes.js';
import { explainAll } from './query-plans.js';
import { StandInAgent } from './stand-in-agent.js';

const JOBS = 10;
const DAYS = 100;
const SETTINGS = { YAKAN_LOG_DAYS: '365', YAKAN_EVENT_DAYS: '365' };

/** Two services have the same jobnets, and have run each once. One of them has also done so for 99 days before. */
export default function measure({ samples = 9, sized }) {
  const jobnets = sized(1000);
  return withService(
    (empty) => withService((full) => compare(empty, full, jobnets, samples), SETTINGS),
    SETTINGS,
  );
}

async function compare(empty, full, jobnets, samples) {
  const jobKeys = () => 'te="true";ex="host";';
  for (const service of [empty, full]) {
    await service.run('ajsdefine', ['-'], estate({ jobnets, jobs: JOBS, jobnetKeys: 'rg=999;', jobKeys }));
    await withAgents([service], () => runAll(service, '/'));
  }
  await withSql(empty, (sql) => sql('vacuum analyze'));
  await withSql(full, async (sql) => {
    await multiplyHistory(sql, DAYS - 1);
    const [{ count }] = await sql('select count(*) from unit_runs');
    check('finished jobs', Number(count), jobnets * JOBS * DAYS);
  });
  const starts = [await restart(full), await restart(empty)];
  const memories = [memoryOf(await pidOf(full, 'manager')).now, memoryOf(await pidOf(empty, 'manager')).now];
  const results = await full.run('ajsshow', ['-g', 'a', '-f', '%C', '/g0/n0/j9']);
  check('normal results of one job', results.match(/normal/g).length, DAYS);

  const beside = async (name, count, work) => ({
    name,
    ...(await timeBeside({ name: 'without', run: () => work(empty) }, count, () => work(full))),
    target: { ratio: 1.2 },
    goal: { ratio: 1 },
  });
  const pair = (name, unit, [own, peer]) => ({
    name,
    unit,
    samples: [own],
    peer: { name: 'without', samples: [peer] },
  });
  const [history, batch] = [counted(jobnets * JOBS * DAYS), counted(Math.min(jobnets, 100) * JOBS)];
  return [
    await beside(`With ${history} finished jobs: \`ajsshow\` of a jobnet's jobs`, samples, showJobs),
    await beside(`With them: \`ajsshow\` of all ${counted(jobnets)} root jobnets`, samples, showRoots),
    await beside("With them: the console's list of runs", samples * 5, ({ api }) => api('console/tonight')),
    await withAgents([empty, full], () =>
      beside(`With them: ${batch} jobs on a stand-in agent`, samples, (service) => runAll(service, '/g0')),
    ),
    pair('With them: `yakan start`', 'ms', starts),
    pair("With them: the manager's memory", 'MB', memories),
    await plansOf(full),
  ];
}

const showJobs = ({ run }) => run('ajsshow', ['-R', '/g0/n0']);
const showRoots = ({ run }) => run('ajsshow', ['-R', '-T', '/']);

async function withAgents(services, work) {
  const agents = await Promise.all(services.map((service) => StandInAgent.join(service, 'host')));
  try {
    return await work();
  } finally {
    await Promise.all(agents.map((agent) => agent.stop()));
  }
}

async function plansOf(service) {
  const { run, api } = service;
  const today = new Date().toISOString().slice(0, 10);
  const { statements, unindexed } = await explainAll(service, async () => {
    await withAgents([service], () => runAll(service, '/g0'));
    await Promise.all([showJobs(service), showRoots(service), api('console/tonight')]);
    await run('ajsshow', ['-g', '3', '-l', '-R', '/g0/n1']);
    await run('yakan', ['why', '/g0/n1/j5', '--date', today]);
    for (const list of ['history/scheduler-log', 'history/audit'])
      for (const request of [{}, { from: today }, { unit: '/g0/n1' }, { unit: '/g0/n1', from: today }])
        await api(list, request);
    await api('events/search');
    // Deletes runs as retention does, and has their output looked for.
    await run('ajsleave', ['/g0/n2']);
    await run('yakan', ['stop']);
  });
  const wasSeen = (part) => [...statements].some((statement) => statement.includes(part));
  for (const part of ['insert into unit_runs', 'delete from runs', 'delete from definitions'])
    if (!wasSeen(part)) throw new Error(`PostgreSQL explained no statement with "${part}".`);
  for (const [statement, scan] of unindexed) console.error(`${scan}: ${statement}\n`);
  return {
    name: `With them: of ${statements.size} different statements, those that go through a large table`,
    unit: 'statements',
    samples: [unindexed.size],
    target: { under: 1 },
  };
}
