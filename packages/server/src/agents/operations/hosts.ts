import { formatInstant, type Instant, LOCAL_AGENT } from '@yakan/core-model';
import { z } from 'zod';
import { type Call, managerOperation } from '../../operation/operation.ts';
import { byName } from '../../operation/paging.ts';
import type { WithAgents } from '../agents.ts';
import { revoke } from '../directory/edit-hosts.ts';
import type { Host } from '../directory/records.ts';
import { type JobCounts, jobCounts } from './job-counts.ts';
import { agentName, auditOf } from './request-parts.ts';

const LONGEST_TOKEN_MINUTES = 30 * 24 * 60;

export interface ListedHost extends JobCounts {
  readonly name: string;
  readonly state: 'connected' | 'disconnected' | 'not-joined' | 'revoked';
  /** The execution agents that stand for it. */
  readonly agents: readonly string[];
  readonly joinedAt: string | null;
  /** `null` if it has not connected since the manager started. */
  readonly lastHeardAt: string | null;
  /** Of a token that has not been used. */
  readonly tokenExpiresAt: string | null;
}

/** Makes the token with which a host joins. */
export const inviteHost = managerOperation(
  // A host is given the credentials of the jobs that it runs.
  { name: 'hosts/invite', need: 'administer' },
  { host: agentName, minutes: z.int().min(1).max(LONGEST_TOKEN_MINUTES).default(60) },
  async (call: Call<WithAgents>, request) => {
    const { agents, rules } = call.manager;
    const { token, expiresAt } = await agents.enrolment.invite(
      request.host,
      request.minutes,
      auditOf(call, request),
    );
    return { host: request.host, token, expiresAt: formatInstant(expiresAt, rules.zone) };
  },
);

/** Revokes a host's credential. */
export const revokeHost = managerOperation(
  { name: 'hosts/revoke', need: 'administer' },
  { host: agentName },
  (call: Call<WithAgents>, request) => {
    const { agents, clock } = call.manager;
    return agents.directory.change(auditOf(call, request), (current) =>
      revoke(current, request.host, clock.now()),
    );
  },
);

/** The hosts, and whether each is connected. */
export const listHosts = managerOperation(
  { name: 'hosts/list', need: 'jpq-use' },
  {},
  ({ manager: { agents, rules } }: Call<WithAgents>) => {
    const { connections, directory } = agents;
    const countsOf = jobCounts(agents, 'host');
    const text = (at: Instant | undefined): string | null =>
      at === undefined ? null : formatInstant(at, rules.zone);
    const stateOf = ({ name, revokedAt, joinedAt }: Host): ListedHost['state'] => {
      if (revokedAt !== undefined) return 'revoked';
      if (connections.isConnected(name)) return 'connected';
      return joinedAt === undefined && name !== LOCAL_AGENT ? 'not-joined' : 'disconnected';
    };
    const remote = [...directory.current.hosts.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
    const hosts = [{ name: LOCAL_AGENT, spoolChanges: 0 }, ...remote].map((host: Host): ListedHost => ({
      name: host.name,
      state: stateOf(host),
      agents: directory.agentsOn(host.name),
      ...countsOf(host.name),
      joinedAt: text(host.joinedAt),
      lastHeardAt: text(connections.lastHeardAt(host.name)),
      tokenExpiresAt: text(host.token?.expiresAt),
    }));
    return Promise.resolve({ hosts });
  },
).paged({ hosts: byName });
