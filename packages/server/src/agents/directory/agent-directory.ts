import type { Clock } from '@yakan/core-model';
import { type Database, editDirectory, loadDirectory } from '@yakan/store';
import type { Audit } from '../../loop/scheduler-service.ts';
import { allAgents, type Directory, type Host } from './records.ts';

export interface DirectoryOptions {
  readonly db: Database;
  readonly clock: Clock;
  /** The scheduler service in whose audit trail the changes appear. */
  readonly auditedIn: string;
  /** Told of the hosts whose own record, or one of whose agents, is not what it was. */
  readonly onChange: (hosts: ReadonlySet<string>) => void;
}

/** The hosts, execution agents, groups and queues as last committed. Reading them needs no database. */
export class AgentDirectory {
  current: Directory = { hosts: new Map(), agents: new Map(), pools: new Map(), queues: new Map() };
  private byCredential = new Map<string | undefined, Host>();
  private agentsByHost = new Map<string, string[]>();
  private work: Promise<unknown> = Promise.resolve();

  constructor(private readonly options: DirectoryOptions) {}

  hostWith(credentialHash: string): Host | undefined {
    return this.byCredential.get(credentialHash);
  }

  agentsOn(host: string): readonly string[] {
    return this.agentsByHost.get(host) ?? [];
  }

  /** Also picks up a change whose commit was never answered. */
  reload(): Promise<void> {
    return this.inTurn(() => loadDirectory(this.options.db, this.current));
  }

  /** `edit` refuses by throwing. The change and its audit record commit together. */
  change(audit: Audit, edit: (directory: Directory) => Directory): Promise<void> {
    const { db, clock, auditedIn: service } = this.options;
    return this.inTurn(() => editDirectory(db, edit, { ...audit, service, at: clock.now() }, this.current));
  }

  async idle(): Promise<void> {
    await this.work;
  }

  /** One at a time, so that an older reading never replaces a newer. */
  private inTurn(read: () => Promise<Directory>): Promise<void> {
    const done = this.work.then(async () => this.adopt(await read()));
    this.work = done.catch(() => undefined);
    return done;
  }

  private adopt(directory: Directory): void {
    if (directory === this.current) return;
    const changed = changedHosts(this.current, directory);
    this.current = directory;
    this.byCredential = new Map([...directory.hosts.values()].map((host) => [host.credentialHash, host]));
    this.agentsByHost = new Map();
    for (const agent of allAgents(directory)) {
      if (agent.kind === 'agent')
        this.agentsByHost.set(agent.host, [...this.agentsOn(agent.host), agent.name]);
    }
    this.options.onChange(changed);
  }
}

function changedHosts(before: Directory, after: Directory): Set<string> {
  const changed = new Set<string>();
  const noteMissing = (from: Directory, other: Directory): void => {
    for (const host of from.hosts.values()) if (other.hosts.get(host.name) !== host) changed.add(host.name);
    for (const agent of from.agents.values())
      if (agent.kind === 'agent' && other.agents.get(agent.name) !== agent) changed.add(agent.host);
  };
  noteMissing(before, after);
  noteMissing(after, before);
  return changed;
}
