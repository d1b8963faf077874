import { mkdir } from 'node:fs/promises';
import {
  type Clock,
  DAY_MS,
  instant,
  type Instant,
  LOCAL_AGENT,
  type Logger,
  MINUTE_MS,
  wallTimeAt,
} from '@yakan/core-model';
import type { TransferSources } from '@yakan/protocol/agent/transfers.ts';
import type { ServiceRules } from '@yakan/scheduler';
import type { Database } from '@yakan/store';
import type { SchedulerService } from '../loop/scheduler-service.ts';
import { AgentDirectory } from './directory/agent-directory.ts';
import { requireAgent } from './directory/edit-agents.ts';
import { forgetMembers } from './directory/edit-pools.ts';
import { type ExecutionAgent, findAgent } from './directory/records.ts';
import { Enrolment } from './hosts/enrolment.ts';
import type { HomeIds } from './hosts/home-hosts.ts';
import { HostConnections } from './hosts/host-connections.ts';
import { silentMembers } from './hosts/silent-members.ts';
import { Placer } from './placement/placer.ts';
import type { PlacementState } from './placement/router.ts';
import { createRouters } from './placement/routers.ts';
import { allDay, type Band, DEFAULT_MAX_JOBS, limitAt } from './rules/bands.ts';
import { flexibleLimit } from './rules/flexible.ts';
import { RESTRICTIONS } from './rules/restrictions.ts';

export interface AgentsOptions {
  readonly db: Database;
  readonly services: readonly SchedulerService[];
  readonly rules: ServiceRules;
  readonly homes: HomeIds;
  readonly outputDir: string;
  readonly transferSources: TransferSources;
  readonly maxJobs: number;
  readonly confirmActive: () => Promise<void>;
  readonly localAgents?: boolean;
  readonly tls?: { readonly cert: string };
  readonly clock: Clock;
  readonly logger: Logger;
}

export type WithAgents = Readonly<{ agents: Agents }>;

/** The manager's dealings with agents: the directory says what exists, the placer who runs what, and the connections tell them. */
export class Agents {
  readonly directory: AgentDirectory;
  readonly enrolment: Enrolment;
  readonly placer: Placer;
  readonly connections: HostConnections;
  readonly outputDir: string;
  readonly transferSources: TransferSources;
  private startedAt: Instant;
  private cancelTick = (): void => undefined;

  constructor(private readonly options: AgentsOptions) {
    const { db, services, homes, clock, rules, tls } = options;
    this.outputDir = options.outputDir;
    this.transferSources = options.transferSources;
    this.startedAt = clock.now();
    const [auditedIn = ''] = rules.services;
    const directory = new AgentDirectory({ db, clock, auditedIn, onChange: (hosts) => this.review(hosts) });
    this.directory = directory;
    this.enrolment = new Enrolment({ directory, clock, hostName: rules.hostName, certificate: tls?.cert });
    this.connections = new HostConnections({
      services,
      directory,
      homes,
      clock,
      laneLimit: (agent) => this.laneLimit(agent),
      confirmActive: options.confirmActive,
      onConnected: () => this.placer.reconsider(),
    });
    this.placer = new Placer({
      services,
      homes,
      clock,
      routers: createRouters(options),
      placementState: () => this.placementState(),
      withdraw: (attemptId) => this.connections.withdraw(attemptId),
    });
  }

  /** To be called before any scheduler service is opened. */
  async start(): Promise<void> {
    await mkdir(this.outputDir, { recursive: true, mode: 0o700 });
    await this.directory.reload();
    this.startedAt = this.options.clock.now();
    this.awaitNextMinute();
  }

  async stop(): Promise<void> {
    this.cancelTick();
    await this.directory.idle();
  }

  bandsOf(agent: ExecutionAgent): readonly Band[] {
    return agent.bands ?? allDay(this.options.maxJobs);
  }

  /** The most that @SYSTEM runs at any time of day. */
  get localMaxJobs(): number {
    const bands = this.bandsOf(requireAgent(this.directory.current, 'agent', LOCAL_AGENT));
    return Math.max(1, ...bands.map(({ maxJobs }) => maxJobs));
  }

  placementState(): PlacementState {
    const { connections } = this;
    const now = this.options.clock.now();
    return {
      now,
      directory: this.directory.current,
      queues: this.placer.dispatches.queues,
      silentSince: (host) =>
        connections.isConnected(host) ? undefined : (connections.lastHeardAt(host) ?? this.startedAt),
      maxJobs: (agent) =>
        limitAt(this.bandsOf(agent), (wallTimeAt(now, this.options.rules.zone) % DAY_MS) / MINUTE_MS),
      jobsOn: (agent) => this.placer.dispatches.jobsOn(agent),
      jobsRelayedBy: (agent) => this.placer.dispatches.jobsRelayedBy(agent),
    };
  }

  private laneLimit(name: string): number {
    const agent = findAgent(this.directory.current, name);
    // Jobs that were placed just as their agent was deleted still run.
    if (agent?.kind !== 'agent') return flexibleLimit(this.directory.current, name) ?? DEFAULT_MAX_JOBS;
    return RESTRICTIONS[agent.restriction].sends ? this.placementState().maxJobs(agent) : 0;
  }

  private review(changedHosts?: ReadonlySet<string>): void {
    this.connections.wake(changedHosts);
    this.placer.review();
  }

  private async forgetSilentMembers(): Promise<void> {
    const silent = silentMembers(this.placementState(), this.placer.dispatches.tickets.values());
    if (silent.size === 0) return;
    const audit = { user: 'manager', operation: 'hosts/forget', details: { hosts: [...silent.keys()] } };
    await this.directory.change(audit, (current) => forgetMembers(current, silent));
  }

  /** Time bands change on the minute, and that is fine enough for giving up on hosts. */
  private awaitNextMinute(): void {
    const { clock, logger } = this.options;
    this.cancelTick = clock.wakeAt(instant((Math.floor(clock.now() / MINUTE_MS) + 1) * MINUTE_MS), () => {
      this.awaitNextMinute();
      this.review();
      this.forgetSilentMembers().catch((err: unknown) => logger.warn({ err }, 'cannot forget silent hosts'));
      this.directory.reload().catch((err: unknown) => logger.warn({ err }, 'cannot read the agents again'));
    });
  }
}
