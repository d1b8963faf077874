import { type Instant, YakanError } from '@yakan/core-model';
import { addAgent } from './edit-agents.ts';
import { type Directory, findAgent, type Host, withHost } from './records.ts';

/** A new token replaces an unused one. A host that has joined keeps its credential until the token is used. */
export function invite(directory: Directory, name: string, token: Host['token']): Directory {
  if (directory.pools.has(name) || directory.hosts.get(name)?.pool !== undefined) {
    throw new YakanError('agent-exists', {
      en: `"${name}" is the name of a pool or of its member, so no other host can have it.`,
      ja: `"${name}" はプールまたはそのメンバーの名前のため、ほかのホストには使えません。`,
    });
  }
  const invited = withHost(directory, { name, spoolChanges: 0, ...directory.hosts.get(name), token });
  return findAgent(invited, name) ? invited : addAgent(invited, { name });
}

export function invitedHost({ hosts }: Directory, tokenHash: string, now: Instant): Host | undefined {
  return [...hosts.values()].find(({ token }) => token?.hash === tokenHash && now < token.expiresAt);
}

export function join(
  directory: Directory,
  tokenHash: string,
  credentialHash: string,
  now: Instant,
): Directory {
  const host = invitedHost(directory, tokenHash, now);
  if (!host) throw notAccepted();
  return withHost(directory, {
    ...host,
    credentialHash,
    joinedAt: now,
    token: undefined,
    revokedAt: undefined,
  });
}

export function revoke(directory: Directory, name: string, now: Instant): Directory {
  const host = requireHost(directory, name);
  const revokedAt = host.revokedAt ?? now;
  return withHost(directory, { ...host, credentialHash: undefined, token: undefined, revokedAt });
}

export function noteSpool(directory: Directory, name: string, spool: string): Directory {
  const host = requireHost(directory, name);
  const changed = host.spool !== undefined && host.spool !== spool;
  return withHost(directory, { ...host, spool, spoolChanges: host.spoolChanges + Number(changed) });
}

export function notAccepted(): YakanError {
  return new YakanError('not-authenticated', {
    en: 'The manager no longer accepts this token.',
    ja: 'このトークンは無効になりました。',
  });
}

function requireHost({ hosts }: Directory, name: string): Host {
  const host = hosts.get(name);
  if (host) return host;
  throw new YakanError(
    'agent-not-found',
    { en: `No token was ever made for a host "${name}".`, ja: `ホスト "${name}" は登録されていません。` },
    { en: '`yakan agent list` lists the hosts.', ja: '`yakan agent list` でホストの一覧を表示できます。' },
  );
}
