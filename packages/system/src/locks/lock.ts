/**
 * Mutual exclusion between processes that a kill cannot leave stuck; Node has no flock. A contender
 * makes a file that names it, and then looks for others. Of two that race, at least one sees the other
 * and steps back. No name is ever used twice, so anyone may remove the file of a process that has ended.
 */
import { randomBytes, randomInt } from 'node:crypto';
import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { birthMark } from '../processes/process-identity.ts';

export interface LockHolder {
  readonly pid: number;
  readonly mark: string;
  readonly file: string;
}

export function isAlive({ pid, mark }: LockHolder): boolean {
  return birthMark(pid) === mark;
}

export function lockHolders(dir: string, name: string): LockHolder[] {
  return lockFiles(dir, name).filter(isAlive);
}

function lockFiles(dir: string, name: string): LockHolder[] {
  return (existsSync(dir) ? readdirSync(dir) : []).flatMap((entry) => {
    const [locked, pid, mark] = entry.split('.');
    return locked === name && mark !== undefined ? [{ pid: Number(pid), mark, file: join(dir, entry) }] : [];
  });
}

/** Gives the function that lets go, or `undefined` if another process holds or wants the name. */
export function tryLock(dir: string, name: string): (() => void) | undefined {
  const mine = join(
    dir,
    [name, process.pid, birthMark(process.pid), randomBytes(4).toString('hex')].join('.'),
  );
  const release = (): void => rmSync(mine, { force: true });
  writeFileSync(mine, '', { mode: 0o600 });
  for (const other of lockFiles(dir, name).filter(({ file }) => file !== mine)) {
    if (isAlive(other)) {
      release();
      return undefined;
    }
    rmSync(other.file, { force: true });
  }
  return release;
}

export async function withLock<Result>(
  dir: string,
  name: string,
  body: () => Promise<Result>,
): Promise<Result> {
  let release: (() => void) | undefined;
  while ((release = tryLock(dir, name)) === undefined) await sleep(randomInt(10, 60));
  try {
    return await body();
  } finally {
    release();
  }
}
