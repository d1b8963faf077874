import PgBoss from 'pg-boss';

const QUEUE = 'jobs';

/** Its workers pause for at least half a second between polls, so these loops fetch and complete by themselves. */
export default async function start({ databaseUrl, shell, width }) {
  const boss = new PgBoss({ connectionString: databaseUrl, supervise: false, schedule: false });
  await boss.start();
  await boss.createQueue(QUEUE);

  return {
    async independent(commands) {
      await boss.insert(commands.map((command) => ({ name: QUEUE, data: { command } })));
      const work = async () => {
        for (let jobs; (jobs = await boss.fetch(QUEUE, { batchSize: 25 })).length > 0;) {
          for (const { data } of jobs) await shell(data.command);
          await boss.complete(
            QUEUE,
            jobs.map(({ id }) => id),
          );
        }
      };
      await Promise.all(Array.from({ length: width }, work));
    },
    async chain(commands) {
      let completed;
      for (const command of commands) {
        await Promise.all([completed, boss.send(QUEUE, { command })]);
        const [{ id, data }] = await boss.fetch(QUEUE);
        await shell(data.command);
        completed = boss.complete(QUEUE, id);
      }
      await completed;
    },
  };
}
