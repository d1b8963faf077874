import { DBOS } from '@dbos-inc/dbos-sdk';

/** A job is a step of a workflow, which is its cheapest durable unit. It talks to nothing but the database. */
export default async function start({ databaseUrl, shell, width }) {
  DBOS.setConfig({
    name: 'peer',
    systemDatabaseUrl: databaseUrl,
    logLevel: 'error',
    runAdminServer: false,
    enableOTLP: false,
  });
  const chain = DBOS.registerWorkflow(
    async (commands) => {
      for (const command of commands) await DBOS.runStep(() => shell(command), { name: 'job' });
    },
    { name: 'chain' },
  );
  await DBOS.launch();

  const shareOf = (commands, slot) => commands.filter((_, job) => job % width === slot);
  return {
    independent: (commands) =>
      Promise.all(Array.from({ length: width }, (_, slot) => chain(shareOf(commands, slot)))),
    chain: (commands) => chain(commands),
  };
}
