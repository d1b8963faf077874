import { join } from 'node:path';
import { execa, execaNode } from 'execa';
import { ENVIRONMENT, timed } from '../harness.js';
import { WIDTH } from '../workloads.js';

const MODULES = { 'Graphile Worker': 'graphile-worker', 'pg-boss': 'pg-boss', DBOS: 'dbos' };
const CLEAN = { env: ENVIRONMENT, extendEnv: false };

export const QUEUE_PEERS = Object.keys(MODULES);

const xargs = (name, program) => ({
  name,
  run: (shape, commands) =>
    timed(() =>
      execa('xargs', ['-0', '-n', '1', '-P', String(shape === 'chain' ? 1 : WIDTH), ...program], {
        ...CLEAN,
        // As Yakan does, this spares `setsid` the loading of a locale.
        env: { ...ENVIRONMENT, LC_ALL: 'C' },
        input: commands.join('\0'),
      }),
    ),
});

/** No state at all: the least that the work can cost. */
export const XARGS = xargs('`xargs`', ['/bin/sh', '-c']);

/** What is left of that once each job has a session of its own, as Yakan's have. */
export const XARGS_WITH_SESSIONS = xargs('`xargs setsid`', ['setsid', '/bin/sh', '-c']);

/** Runs the body with each peer in a process of its own. A peer's `run(shape, commands)` gives the time taken. */
export async function withPeers(names, databaseUrl, body) {
  const bench = join(import.meta.dirname, '..');
  await execaNode('../scripts/install.js', { cwd: bench, stdio: 'inherit' });
  const children = [];
  try {
    const peers = [];
    for (const name of names) {
      const args = [MODULES[name], databaseUrl, String(WIDTH)];
      const options = { ...CLEAN, nodeOptions: [], stderr: 'inherit', buffer: false, reject: false };
      const child = execaNode(join(import.meta.dirname, 'peer-process.js'), args, options);
      children.push(child);
      await child.getOneMessage();
      const run = async (shape, commands) =>
        (await Promise.all([child.getOneMessage(), child.sendMessage({ shape, commands })]))[0];
      peers.push({ name, run });
    }
    return await body(peers);
  } finally {
    for (const child of children) child.kill();
    await Promise.all(children);
  }
}
