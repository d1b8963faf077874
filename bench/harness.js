import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';

/** The same on every machine: no login scripts, and no setting of the user's own service. */
const ENVIRONMENT = { PATH: process.env.PATH, LANG: 'C.UTF-8', TZ: 'UTC', YAKAN_JOB_SHELL: '/bin/sh' };

function node(args, { env, input = '', stdout = 'pipe' } = {}) {
  return execa(process.execPath, args, { env: { ...ENVIRONMENT, ...env }, extendEnv: false, input, stdout });
}

/** Runs a built command and gives its standard output. It throws unless the command exits 0. */
export async function command(name, args, options) {
  return (await node([join(import.meta.dirname, '../dist', `${name}.js`), ...args], options)).stdout;
}

/** The peer of every command: the time that Node takes to do nothing. */
export const BARE_NODE = { name: 'bare `node`', run: () => node(['-e', '']) };

/** Times the two in turn, so that they meet the same noise, after a round that warms the caches. */
export async function timeBeside(peer, count, run) {
  const time = async (work) => {
    const start = performance.now();
    await work();
    return performance.now() - start;
  };
  const [own, peers] = [[], []];
  for (let round = 0; round <= count; round++) {
    own.push(await time(run));
    peers.push(await time(peer.run));
  }
  return { unit: 'ms', samples: own.slice(1), peer: { name: peer.name, samples: peers.slice(1) } };
}

/** Runs the body against a real service with durable commits, in a temporary home. */
export async function withService(body) {
  const dir = mkdtempSync(join(tmpdir(), 'yakan-bench-'));
  const env = { YAKAN_HOME: join(dir, 'home'), YAKAN_PORT: '0' };
  const run = (name, args, input) => command(name, args, { env, input });
  // The service runs in the background, so Ctrl-C does not reach it.
  let onSignal;
  const interrupted = new Promise((_, reject) => (onSignal = () => reject(new Error('Interrupted.'))));
  process.on('SIGINT', onSignal);
  try {
    return await Promise.race([interrupted, run('yakan', ['start']).then(() => body({ dir, run }))]);
  } finally {
    await run('yakan', ['stop']);
    rmSync(dir, { recursive: true });
    process.off('SIGINT', onSignal);
  }
}

/** The definition of a jobnet whose jobs run the texts one after another. */
export function chain(name, texts, keys = '') {
  const jobs = texts.map((text, index) => `unit=j${index},,,;{ty=j;te="${text}";}`);
  const relations = texts.slice(1).map((_, index) => `ar=(f=j${index},t=j${index + 1},seq);`);
  return `unit=${name},,,;{ty=n;${keys}${relations.join('')}${jobs.join('')}}\n`;
}
