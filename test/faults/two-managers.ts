import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { LOCAL_AGENT, SECOND_MS } from '../../packages/core-model/src/index.ts';
import { homeClient } from '../../packages/service/src/client/home-client.ts';
import * as embedded from '../../packages/service/src/database/embedded-database.ts';
import { ensureTokens, prepareHome, readToken } from '../../packages/service/src/home/prepare-home.ts';
import { readLine } from '../../packages/system/src/files/state-files.ts';
import { databaseProxy } from '../support/database-proxy.ts';
import { FaultyLink } from '../support/faulty-link.ts';
import { TestService } from '../support/service.ts';
import { waitFor } from '../support/wait-for.ts';
import type { Tally } from './figures.ts';
import { holdCommit } from './held-commit.ts';
import { Machine } from './machine.ts';
import type { PairFault, PairVictim } from './pair-faults.ts';
import { RemoteAgent } from './remote-agent.ts';
import type { Remedy, Site } from './trial.ts';
import { Workload } from './workload.ts';

const LEASE_SECONDS = 2;
const REMOTE_HOST = 'far';

interface Side {
  readonly machine: Machine;
  readonly toDatabase: FaultyLink;
  readonly fromAgent: FaultyLink;
  /** It never fails, and gives users one address whichever port the manager takes. */
  readonly fromUsers: FaultyLink;
}

/** Two homes on one PostgreSQL, and an agent on a third host. Every link between them goes through a proxy. */
export class TwoManagers implements Site<PairFault> {
  readonly workload: Workload;
  private remote?: RemoteAgent;
  private resume = (): void => undefined;

  private constructor(
    private readonly database: Machine,
    private readonly sides: readonly Side[],
    token: string,
  ) {
    const env = { YAKAN_HOME: database.home.dir, YAKAN_URL: urlsOf(sides, 'fromUsers'), YAKAN_TOKEN: token };
    this.workload = new Workload(env, [REMOTE_HOST, LOCAL_AGENT]);
  }

  static async open(): Promise<TwoManagers> {
    const database = new Machine(await TestService.create({ embedded: true }));
    const sides = [await openSide(database), await openSide(database)];
    const first = sides[0].machine;
    prepareHome(first.home);
    ensureTokens(first.home);
    const site = new TwoManagers(database, sides, readToken(first.home.commandTokenFile));
    try {
      await site.startDatabase();
      await first.start();
      const joining = RemoteAgent.join(REMOTE_HOST, first.service, urlsOf(sides, 'fromAgent'));
      [site.remote] = await Promise.all([joining, sides[1].machine.start()]);
      site.remote.start();
      return site;
    } catch (error) {
      await site.close();
      throw error;
    }
  }

  async inflict(fault: PairFault, tally: Tally): Promise<Remedy> {
    const [active, standby] = await waitFor(() => this.byRole());
    const inCommit = 'inCommit' in fault ? fault.inCommit : fault.kind === 'database half-open';
    const databaseUrl = embedded.embeddedDatabaseUrl(this.database.home.databaseDir);
    const letGo = inCommit ? await holdCommit(databaseUrl, this.workload) : undefined;
    try {
      return await this.strike(fault, active, standby, tally);
    } finally {
      await letGo?.();
    }
  }

  async close(): Promise<void> {
    this.resume();
    for (const { toDatabase } of this.sides) toDatabase.heal('deliver');
    await this.remote?.end('SIGTERM');
    await Promise.all(this.sides.map(({ machine }) => machine.service.stop()));
    for (const side of this.sides)
      await Promise.all([side.toDatabase, side.fromAgent, side.fromUsers].map((link) => link.close()));
    await embedded.stopEmbeddedDatabase(this.database.home.databaseDir);
  }

  private async strike(fault: PairFault, active: Side, standby: Side, tally: Tally): Promise<Remedy> {
    switch (fault.kind) {
      case 'kill':
        return this.kill(fault.victims, active.machine, standby.machine, tally);
      case 'manager paused':
        this.resume = active.machine.pause('manager');
        return { later: this.resume };
      case 'database paused':
        await sleep((LEASE_SECONDS + 1) * SECOND_MS).finally(this.database.pause('database'));
        return {};
      case 'database partition':
        active.toDatabase.partition();
        return { later: () => active.toDatabase.heal('deliver') };
      case 'database half-open':
        active.toDatabase.leaveHalfOpen();
        return {};
      case 'agent partition':
        active.fromAgent.partition(fault.onlyReplies ? ['replies'] : undefined);
        await sleep(fault.forMs);
        active.fromAgent.heal(fault.heal);
        return {};
      case 'agent half-open':
        active.fromAgent.leaveHalfOpen();
        return {};
    }
  }

  /** The managers are left dead for as long as one of them is there to carry on. */
  private async kill(
    victims: readonly PairVictim[],
    active: Machine,
    standby: Machine,
    tally: Tally,
  ): Promise<Remedy> {
    const kills: Record<PairVictim, () => unknown> = {
      'active manager': () => active.kill('manager'),
      'standby manager': () => standby.kill('manager'),
      'local agent': () => active.kill('agent'),
      'remote agent': () => this.remote?.end('SIGKILL'),
      database: () => this.database.kill('database'),
    };
    await Promise.all(victims.map((victim) => kills[victim]()));
    for (const victim of victims) tally.killed(victim);
    const hit = (victim: PairVictim) => victims.includes(victim);
    const startHomes = () =>
      Promise.all([
        (hit('active manager') || hit('local agent')) && active.start(),
        hit('standby manager') && standby.start(),
      ]);
    const isTakeover = hit('active manager') && !hit('standby manager');
    const now = async () => {
      this.remote?.start();
      if (hit('database')) await this.startDatabase();
      if (!isTakeover) await startHomes();
    };
    return { now, later: isTakeover ? startHomes : undefined };
  }

  private async startDatabase(): Promise<void> {
    await embedded.startEmbeddedDatabase({ dir: this.database.home.databaseDir });
  }

  /** The active side and then the standby, once they agree on that. */
  private async byRole(): Promise<readonly Side[] | undefined> {
    const roles = await Promise.all(
      this.sides.map(async ({ machine }) => {
        const { role, database } = await homeClient(machine.service.env).call('manager/status', {});
        return database === 'up' ? role : undefined;
      }),
    );
    if (!roles.includes('active') || !roles.includes('standby')) return undefined;
    return roles[0] === 'active' ? this.sides : this.sides.toReversed();
  }
}

async function openSide(database: Machine): Promise<Side> {
  const toDatabase = await databaseProxy(embedded.embeddedDatabaseUrl(database.home.databaseDir));
  const env = {
    YAKAN_DATABASE_URL: toDatabase.url,
    YAKAN_LEASE_SECONDS: String(LEASE_SECONDS),
  };
  const machine = new Machine(await TestService.create({ embedded: true, env }));
  const dial = () => {
    // The port of a manager that was killed may be anyone's by now.
    const url = machine.pidOf('manager') === undefined ? undefined : readLine(machine.home.urlFile);
    return url === undefined ? undefined : connect(Number(new URL(url).port), '127.0.0.1');
  };
  return {
    machine,
    toDatabase,
    fromAgent: await FaultyLink.open(dial),
    fromUsers: await FaultyLink.open(dial),
  };
}

function urlsOf(sides: readonly Side[], link: 'fromAgent' | 'fromUsers'): string {
  return sides.map((side) => `http://${side[link].address}`).join(',');
}
