import { Logger, makeWorkerUtils, run } from 'graphile-worker';

/** With the local queue and batched completions, which are its own advice for throughput. */
export default async function start({ databaseUrl, shell, width }) {
  const options = { connectionString: databaseUrl, logger: new Logger(() => () => undefined) };
  let left = 0;
  let links = [];
  let onLast;
  await run({
    ...options,
    concurrency: width,
    noHandleSignals: true,
    preset: { worker: { localQueue: { size: 500 }, completeJobBatchDelay: 0, failJobBatchDelay: 0 } },
    taskList: {
      async job({ command }, { addJob }) {
        await shell(command);
        if (links.length > 0) await addJob('job', { command: links.shift() });
        if (--left === 0) onLast();
      },
    },
  });
  const utils = await makeWorkerUtils(options);
  const isDrained = () =>
    utils.withPgClient(
      async (db) => (await db.query('select from graphile_worker.jobs limit 1')).rowCount === 0,
    );

  async function finish(first, rest) {
    left = first.length + rest.length;
    links = rest;
    const ran = new Promise((resolve) => (onLast = resolve));
    await utils.addJobs(first.map((command) => ({ identifier: 'job', payload: { command } })));
    await ran;
    // The last completions are committed after their tasks return.
    while (!(await isDrained()));
  }
  return {
    independent: (commands) => finish(commands, []),
    chain: ([first, ...rest]) => finish([first], rest),
  };
}
