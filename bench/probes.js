import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { timed } from './harness.js';

const PATIENCE_MS = 300_000;

/** The process ID of a service's `database`, `manager` or `agent`. */
export async function pidOf({ run }, role) {
  const { processes } = JSON.parse(await run('yakan', ['status', '--json']));
  return processes.find((each) => each.role === role).pid;
}

/** Resident memory in MB: now, and the most that it has been. */
export function memoryOf(pid) {
  const status = readFileSync(`/proc/${pid}/status`, 'utf8');
  const megabytes = (name) => (Number(new RegExp(`${name}:\\s+(\\d+)`).exec(status)[1]) * 1024) / 1e6;
  return { now: megabytes('VmRSS'), peak: megabytes('VmHWM') };
}

export const descriptorsOf = (pid) => readdirSync(`/proc/${pid}/fd`).length;

/** Runs the body with a function that gives the rows of a query on the service's database. */
export async function withSql({ databaseUrl }, body) {
  const client = new pg.Client({ connectionString: databaseUrl, options: '-c search_path=yakan' });
  await client.connect();
  try {
    return await body(async (text, values) => (await client.query(text, values)).rows);
  } finally {
    await client.end();
  }
}

/** Stops database, manager and agent, and says how long `yakan start` then takes. */
export async function restart({ run }) {
  await run('yakan', ['stop']);
  return timed(() => run('yakan', ['start']));
}

/** Gives the time at which the condition was first seen to hold. */
export async function until(what, holds, pauseMs = 10) {
  for (const deadline = Date.now() + PATIENCE_MS; !(await holds()); await sleep(pauseMs))
    if (Date.now() > deadline) throw new Error(`Waited in vain until ${what}.`);
  return Date.now();
}

export function check(what, found, expected) {
  if (found !== expected) throw new Error(`Expected ${expected} ${what}, and found ${found}.`);
}

/** Runs at once every root jobnet in a job group, and returns when all have ended normally. */
export async function runAll({ api }, unit) {
  const select = { recursive: true, only: 'root-jobnets' };
  const { done, failures } = await api('registrations/enter', {
    unit,
    select,
    timing: { kind: 'immediate' },
  });
  check('refused registrations', failures.length, 0);
  for (const { path, execIds } of done)
    check(`as the end of ${path}`, (await api('runs/wait', { execId: execIds[0] })).status, 'normal');
}
