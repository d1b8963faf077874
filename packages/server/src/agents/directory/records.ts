import { type Instant, LOCAL_AGENT } from '@yakan/core-model';
import type { SlurmTarget } from '@yakan/protocol/agent/protocol.ts';
import type { DirectoryRows } from '@yakan/store';
import type { Band } from '../rules/bands.ts';
import type { Restriction } from '../rules/restrictions.ts';

/** One `yakan agent` process. The manager's own host has no record. */
export interface Host {
  readonly name: string;
  /** Absent until it joins, and after it is revoked. */
  readonly credentialHash?: string;
  readonly token?: { readonly hash: string; readonly expiresAt: Instant };
  readonly joinedAt?: Instant;
  readonly revokedAt?: Instant;
  /** The spool that it last asked for jobs with, and how many it had before. */
  readonly spool?: string;
  readonly spoolChanges: number;
  /** The pool that it joined. Such a host has no execution agent, and is forgotten once it has gone. */
  readonly pool?: string;
}

/** A destination of flexible jobs, under which hosts come and go. */
export interface Pool {
  readonly name: string;
  /** Absent once it is revoked. */
  readonly tokenHash?: string;
  /** For each member. */
  readonly maxJobs: number;
  /** When it last had any of the members that are forgotten. */
  readonly lastLeftAt?: Instant;
}

interface Named {
  readonly name: string;
  readonly restriction: Restriction;
  readonly description: string;
}

/** JP1's logical name for a host. */
export interface ExecutionAgent extends Named {
  readonly kind: 'agent';
  /** Rises with each agent that is added. */
  readonly id: number;
  readonly host: string;
  /** Absent only for @SYSTEM, whose limit is then the manager's setting. */
  readonly bands?: readonly Band[];
}

export interface Member {
  readonly agent: string;
  /** From 1 to 16, the highest. */
  readonly priority: number;
}

export interface AgentGroup extends Named {
  readonly kind: 'group';
  readonly members: readonly Member[];
}

export interface Queue {
  readonly name: string;
  /** How many jobs it holds, running ones included. */
  readonly maxJobs: number;
  /** `null` leaves it to the agents' own limits. */
  readonly maxRunning: number | null;
  /** The agents that run its jobs, or with `slurm` those that submit them. */
  readonly members: readonly Member[];
  readonly slurm?: SlurmTarget;
  /** While it is closed, new jobs are refused. */
  readonly entrance: 'open' | 'closed';
  /** While it is closed, jobs stay queued. */
  readonly exit: 'open' | 'closed';
}

export type AgentOrGroup = ExecutionAgent | AgentGroup;
export type Directory = DirectoryRows<Host, AgentOrGroup, Pool, Queue>;

const SYSTEM_AGENT: ExecutionAgent = {
  kind: 'agent',
  id: 0,
  name: LOCAL_AGENT,
  host: LOCAL_AGENT,
  restriction: 'effective',
  description: '',
};

/** @SYSTEM always exists, though it is stored only once it has been changed. */
export function findAgent({ agents }: Directory, name: string): AgentOrGroup | undefined {
  return agents.get(name) ?? (name === LOCAL_AGENT ? SYSTEM_AGENT : undefined);
}

export function allAgents({ agents }: Directory): AgentOrGroup[] {
  return [...(agents.has(LOCAL_AGENT) ? [] : [SYSTEM_AGENT]), ...agents.values()];
}

export function withAgent(directory: Directory, agent: AgentOrGroup): Directory {
  return { ...directory, agents: new Map(directory.agents).set(agent.name, agent) };
}

export function withHost(directory: Directory, host: Host): Directory {
  return { ...directory, hosts: new Map(directory.hosts).set(host.name, host) };
}

export function isRevoked({ hosts }: Directory, host: string): boolean {
  return hosts.get(host)?.revokedAt !== undefined;
}
