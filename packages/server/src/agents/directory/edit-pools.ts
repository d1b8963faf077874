import { type Instant, YakanError } from '@yakan/core-model';
import { FLEXIBLE_MAX_JOBS, LARGEST_POOL } from '../rules/flexible.ts';
import { notAccepted } from './edit-hosts.ts';
import { type Directory, type Host, type Pool, withHost } from './records.ts';

/** A new token replaces the old one, and the members stay. */
export function openPool(directory: Directory, name: string, tokenHash: string, maxJobs?: number): Directory {
  if (directory.hosts.has(name)) {
    throw new YakanError('agent-exists', {
      en: `"${name}" is the name of a host, so a pool cannot have it.`,
      ja: `"${name}" はホストの名前のため、プールには使えません。`,
    });
  }
  const pool = directory.pools.get(name) ?? { name, maxJobs: FLEXIBLE_MAX_JOBS };
  return withPool(directory, { ...pool, tokenHash, maxJobs: maxJobs ?? pool.maxJobs });
}

export function revokePoolToken(directory: Directory, name: string): Directory {
  return withPool(directory, { ...requirePool(directory, name), tokenHash: undefined });
}

/** A pool's members are deleted with it. */
export function deletePool(directory: Directory, name: string): Directory {
  requirePool(directory, name);
  return {
    ...directory,
    hosts: new Map([...directory.hosts].filter(([, { pool }]) => pool !== name)),
    pools: new Map([...directory.pools].filter(([each]) => each !== name)),
  };
}

export function poolWith({ pools }: Directory, tokenHash: string): Pool | undefined {
  return [...pools.values()].find((pool) => pool.tokenHash === tokenHash);
}

/** Revoked members are left out. */
export function membersOf({ hosts }: Directory, name: string): Host[] {
  return [...hosts.values()].filter(({ pool, revokedAt }) => pool === name && revokedAt === undefined);
}

export function joinPool(
  directory: Directory,
  tokenHash: string,
  member: Required<Pick<Host, 'name' | 'credentialHash' | 'joinedAt'>>,
): Directory {
  const pool = poolWith(directory, tokenHash)?.name;
  if (pool === undefined) throw notAccepted();
  if (membersOf(directory, pool).length >= LARGEST_POOL) {
    throw new YakanError('wrong-state', {
      en: `The pool "${pool}" is full: it has ${LARGEST_POOL} members.`,
      ja: `プール "${pool}" のメンバー数が上限の ${LARGEST_POOL} に達しています。`,
    });
  }
  return withHost(directory, { ...member, pool, spoolChanges: 0 });
}

/** Takes members out of their pools, each with the time at which it was last there. */
export function forgetMembers(directory: Directory, lastThere: ReadonlyMap<string, Instant>): Directory {
  const [hosts, pools] = [new Map(directory.hosts), new Map(directory.pools)];
  for (const [name, at] of lastThere) {
    const poolName = hosts.get(name)?.pool;
    const pool = poolName === undefined ? undefined : pools.get(poolName);
    if (!pool) continue;
    hosts.delete(name);
    if (at > (pool.lastLeftAt ?? 0)) pools.set(pool.name, { ...pool, lastLeftAt: at });
  }
  return { ...directory, hosts, pools };
}

function withPool(directory: Directory, pool: Pool): Directory {
  return { ...directory, pools: new Map(directory.pools).set(pool.name, pool) };
}

function requirePool({ pools }: Directory, name: string): Pool {
  const pool = pools.get(name);
  if (pool) return pool;
  throw new YakanError(
    'agent-not-found',
    { en: `There is no pool "${name}".`, ja: `プール "${name}" はありません。` },
    { en: '`yakan pool list` lists them.', ja: '`yakan pool list` で一覧を表示できます。' },
  );
}
