import { SECOND_MS, YakanError } from '@yakan/core-model';
import type { ManagerRole } from '@yakan/protocol/client/active-manager.ts';
import { connect, Lease, migrate, ownedByAnother, type Term } from '@yakan/store';
import { pause, retry } from '@yakan/system/retry/retry.ts';
import { activate, type ActiveManager, type ActiveOptions, type StartMode } from './activate.ts';
import { Homes, type HomesOptions } from './homes/homes.ts';
import { openPorts } from './http/ports.ts';
import { withProbes } from './metrics/probes.ts';
import { ActiveCheck } from './standby/active-check.ts';
import { addressesOf, type AddressOptions } from './standby/addresses.ts';
import { Election } from './standby/election.ts';

export interface ManagerOptions extends Omit<ActiveOptions, 'tls'>, AddressOptions, HomesOptions {
  readonly databaseUrl: string;
  readonly migrationsDir: string;
  /** The mode applies to this start only. A takeover is always hot. */
  readonly startMode: StartMode;
  /** How long the database waits for a sign of life before it lets a standby take over. */
  readonly leaseMs: number;
}

export interface RunningManager {
  /** Plain HTTP, for this host. */
  readonly url: string;
  /** For other hosts, if there is a certificate. */
  readonly secureUrl?: string;
  /** The routes that it has when it starts active. */
  readonly routes: readonly string[];
  readonly role: ManagerRole;
  stop(): Promise<void>;
}

const RETRY_MS = 100;

/** Resolves when the manager is active with every scheduler service loaded, or is standing by. */
export async function startManager(options: ManagerOptions): Promise<RunningManager> {
  const { startMode, leaseMs, logger } = options;
  const lease = new Lease(options);
  const homes = new Homes(options);
  const election = new Election<ActiveManager>({
    lease,
    leaseMs,
    homes,
    logger,
    async activate(term, isAtStart) {
      // A newer manager may have changed the schema while this one stood by.
      if (!isAtStart) await migrate(term.db, options.migrationsDir);
      return activate(options, term, homes, isAtStart ? startMode : 'hot');
    },
  });
  const activeCheck = new ActiveCheck(election, homes);
  let admit = (): void => undefined;
  const admitted = new Promise<void>((resolve) => (admit = resolve));
  // The port comes first: a manager that cannot be reached must not have started any run.
  const ports = await openPorts(
    options,
    withProbes(
      () => admitted.then(() => activeCheck.confirmRole()),
      (request, response) => void admitted.then(() => activeCheck.serve(request, response)),
    ),
  );

  const stop = async (): Promise<void> => {
    await election.stop();
    ports.close();
    await lease.close();
  };
  try {
    await prepareSchema(options);
    await outlastPredecessor(leaseMs, () => homes.refresh(lease.db));
    homes.requireOwnAgentToken();
    await homes.publish(lease.db, addressesOf(ports, options));
    await homes.refresh(lease.db);
    await election.start(await firstTerm(lease, options));
  } catch (error) {
    await stop();
    throw error;
  }
  admit();
  if (election.role !== 'active') logger.info({}, 'another manager is active; standing by');
  // By its next heartbeat each of the others has learnt of this one, and has told its own agent.
  if (homes.hasOtherManagers) await pause(election.heartbeatMs + RETRY_MS);
  return {
    url: ports.url,
    secureUrl: ports.secureUrl,
    routes: (await election.current())?.active.api.routes ?? [],
    get role() {
      return election.role;
    },
    stop,
  };
}

async function prepareSchema({ databaseUrl, migrationsDir }: ManagerOptions): Promise<void> {
  const db = connect(databaseUrl);
  await migrate(db, migrationsDir).finally(() => db.destroy());
}

/** A warm or cold start gives up on what is running, so it is made at once or not at all. */
async function firstTerm(lease: Lease, { startMode, services }: ManagerOptions): Promise<Term | undefined> {
  const term = await lease.tryTake();
  if (!term && startMode !== 'hot') throw ownedByAnother(services.join(', '));
  return term;
}

/** After a power cut, the database believes in the last manager of this home until its lease has lapsed. */
function outlastPredecessor(leaseMs: number, arrive: () => Promise<void>): Promise<void> {
  return retry(arrive, {
    backOff: { firstMs: RETRY_MS, longestMs: SECOND_MS },
    forMs: leaseMs + SECOND_MS,
    isWorthRetrying: (error) => error instanceof YakanError && error.code === 'wrong-state',
  });
}
