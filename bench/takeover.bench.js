import { join } from 'node:path';
import { chain, command, timed, withService } from './harness.js';

/** With the default lease. Each sample ends when a jobnet that was asked for at the fault has run. */
export default function measure({ samples = 3 }) {
  return withService(async ({ dir, run, databaseUrl }) => {
    const env = { YAKAN_HOME: join(dir, 'standby'), YAKAN_PORT: '0', YAKAN_DATABASE_URL: databaseUrl };
    const homes = [run, (name, args) => command(name, args, { env })];

    async function takeOver(signal) {
      const [active, standby] = homes;
      const { processes } = JSON.parse(await active('yakan', ['status', '--json']));
      const { pid } = processes.find(({ role }) => role === 'manager');
      process.kill(pid, signal);
      const ms = await timed(() => standby('ajsentry', ['-n', '-w', '/net']));
      if (signal === 'SIGSTOP') process.kill(pid, 'SIGCONT');
      await active('yakan', ['start']);
      homes.reverse();
      return ms;
    }

    await run('ajsdefine', ['-'], chain('net', ['true']));
    await homes[1]('yakan', ['start']);
    try {
      const figures = [];
      for (const [signal, fault] of Object.entries({ SIGKILL: 'killed', SIGSTOP: 'paused' })) {
        const own = [];
        while (own.length < samples) own.push(await takeOver(signal));
        const name = `From a ${fault} manager to a job run by its standby`;
        figures.push({ name, unit: 'ms', samples: own, target: { under: 10_000 } });
      }
      return figures;
    } finally {
      await command('yakan', ['stop'], { env });
    }
  });
}
