import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { poster } from './post.js';

/** The same on every machine: no login scripts, and no setting of the user's own service. */
export const ENVIRONMENT = { PATH: process.env.PATH, LANG: 'C.UTF-8', TZ: 'UTC', YAKAN_JOB_SHELL: '/bin/sh' };

function node(args, { env, input = '', stdout = 'pipe' } = {}) {
  return execa(process.execPath, args, { env: { ...ENVIRONMENT, ...env }, extendEnv: false, input, stdout });
}

/** Runs a built command and gives its standard output. It throws unless the command exits 0. */
export async function command(name, args, options) {
  return (await node([join(import.meta.dirname, '../dist', `${name}.js`), ...args], options)).stdout;
}

/** The peer of every command: the time that Node takes to do nothing. */
export const BARE_NODE = { name: 'bare `node`', run: () => node(['-e', '']) };

/** How many milliseconds the work takes. */
export async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Times the two in turn, so that they meet the same noise, after a round that warms the caches. */
export async function timeBeside(peer, count, run) {
  const [own, peers] = [[], []];
  for (let round = 0; round <= count; round++) {
    own.push(await timed(run));
    peers.push(await timed(peer.run));
  }
  return { unit: 'ms', samples: own.slice(1), peer: { name: peer.name, samples: peers.slice(1) } };
}

export const counted = (count) => count.toLocaleString('en-US');

/**
 * Runs the body against a real service with durable commits, in a temporary home. The body gets `run` for
 * commands, `api` for operations, the manager's `url()` and the embedded database's `databaseUrl`.
 */
export async function withService(body, settings = {}) {
  const dir = mkdtempSync(join(tmpdir(), 'yakan-bench-'));
  const home = join(dir, 'home');
  const env = { YAKAN_HOME: home, YAKAN_PORT: '0', ...settings };
  const run = (name, args, input) => command(name, args, { env, input });
  const lineOf = (file) => readFileSync(join(home, file), 'utf8').trim();
  const url = () => lineOf('run/url');
  const api = (operation, request = {}) => poster(url(), lineOf('token'))(`/api/v1/${operation}`, request);
  const databaseUrl = `postgres://yakan@localhost/postgres?host=${encodeURIComponent(join(home, 'database/data'))}`;
  // The service runs in the background, so Ctrl-C does not reach it.
  let onSignal;
  const interrupted = new Promise((_, reject) => (onSignal = () => reject(new Error('Interrupted.'))));
  process.on('SIGINT', onSignal);
  try {
    const service = { dir, run, api, url, databaseUrl };
    return await Promise.race([interrupted, run('yakan', ['start']).then(() => body(service))]);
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
