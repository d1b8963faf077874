import { EventEmitter, once } from 'node:events';
import { type Logger, SECOND_MS } from '@yakan/core-model';
import type { ManagerRole } from '@yakan/protocol/client/active-manager.ts';
import type { Lease, Term } from '@yakan/store';
import { backOffMs, pause } from '@yakan/system/retry/retry.ts';
import type { Homes } from '../homes/homes.ts';

/** Several fit in a lease, so one late heartbeat costs nothing. */
const LONGEST_HEARTBEAT_MS = SECOND_MS;
const HEARTBEATS_A_LEASE = 4;
const LONGEST_RECONNECT_MS = 2 * SECOND_MS;
/** A takeover that fails may have got as far as loading everything. */
const TAKEOVER_BACK_OFF = { firstMs: SECOND_MS, longestMs: 30 * SECOND_MS };

interface Stoppable {
  stop(): Promise<void>;
}

export interface ActiveTerm<Active> {
  readonly term: Term;
  readonly active: Active;
}

export interface ElectionOptions<Active> {
  readonly lease: Lease;
  readonly leaseMs: number;
  readonly homes: Homes;
  readonly logger: Logger;
  /** Builds all that an active manager has in memory. If it fails, it leaves nothing running. */
  readonly activate: (term: Term, isAtStart: boolean) => Promise<Active>;
}

/**
 * Moves a manager between standing by and being active, for all of its scheduler services at once. Whether
 * it is alive is a fact of the network, so this lives in real time and not by the manager's clock.
 */
export class Election<Active extends Stoppable> {
  readonly heartbeatMs: number;
  /** Settles when a takeover that is under way has. */
  private activeTerm: Promise<ActiveTerm<Active> | undefined> = Promise.resolve(undefined);
  private readonly changes = new EventEmitter().setMaxListeners(0);
  private readonly stopping = new AbortController();
  private isCutOff = false;
  private term?: Term;
  private failedTakeovers = 0;
  private nextTakeoverAt = 0;

  constructor(private readonly options: ElectionOptions<Active>) {
    this.heartbeatMs = Math.min(LONGEST_HEARTBEAT_MS, options.leaseMs / HEARTBEATS_A_LEASE);
  }

  /** The role as of the last heartbeat. */
  get role(): ManagerRole {
    if (this.isCutOff) return 'cut-off';
    return this.term?.replaced.aborted === false ? 'active' : 'standby';
  }

  get isStopping(): boolean {
    return this.stopping.signal.aborted;
  }

  current(): Promise<ActiveTerm<Active> | undefined> {
    return this.activeTerm;
  }

  /** Resolves at the next heartbeat of an active manager, or when the signal aborts. */
  async nextActive(signal: AbortSignal): Promise<void> {
    await once(this.changes, 'active', { signal }).catch(() => undefined);
  }

  /** With a term, it resolves when the manager is active, and throws if it cannot be. */
  async start(term: Term | undefined): Promise<void> {
    const begun = term && this.begin(term, true);
    void this.beatUntilStopped();
    await begun;
  }

  /** The lease stays until its session is closed. */
  async stop(): Promise<void> {
    this.stopping.abort();
    const activeTerm = await this.activeTerm;
    await activeTerm?.active.stop();
    await activeTerm?.term.db.destroy();
  }

  private async beatUntilStopped(): Promise<void> {
    const { logger } = this.options;
    const { signal } = this.stopping;
    const backOff = { firstMs: this.heartbeatMs, longestMs: LONGEST_RECONNECT_MS, factor: 1.5 };
    let failures = 0;
    while (await pause(backOffMs(backOff, failures), signal)) {
      try {
        await this.beat();
        if (this.isCutOff) logger.info({}, 'the database answers again');
        this.isCutOff = false;
        failures = 0;
        if (this.role === 'active') this.changes.emit('active');
      } catch (err) {
        if (!this.isCutOff && !signal.aborted)
          logger.warn({ err }, 'cut off from the database; trying again');
        this.isCutOff = true;
        failures++;
      }
    }
  }

  private async beat(): Promise<void> {
    const { lease, homes, logger } = this.options;
    const renew = (): Promise<void> => homes.refresh(lease.db);
    // The first try may be what finds out that the session has ended.
    await renew().catch(renew);
    if (this.term || performance.now() < this.nextTakeoverAt) return;
    const term = await lease.tryTake();
    if (!term || this.stopping.signal.aborted) return;
    // The heartbeat goes on while the services are loaded.
    this.begin(term, false).then(
      () => {
        this.failedTakeovers = 0;
        logger.info({}, 'took over, and is now the active manager');
      },
      (err: unknown) => logger.error({ err }, 'cannot take over; trying again'),
    );
  }

  private async begin(term: Term, isAtStart: boolean): Promise<void> {
    this.term = term;
    const activeTerm = this.options.activate(term, isAtStart).then((active) => ({ term, active }));
    this.activeTerm = activeTerm.catch(() => undefined);
    try {
      const { active } = await activeTerm;
      const standDown = (): void => void this.standDown(term, active);
      if (term.replaced.aborted) standDown();
      else term.replaced.addEventListener('abort', standDown);
    } catch (error) {
      this.nextTakeoverAt = performance.now() + backOffMs(TAKEOVER_BACK_OFF, this.failedTakeovers++);
      await term.resign();
      this.term = undefined;
      throw error;
    }
  }

  private async standDown(term: Term, active: Active): Promise<void> {
    if (this.stopping.signal.aborted) return;
    this.options.logger.warn({}, 'another manager has taken over; standing by');
    this.activeTerm = Promise.resolve(undefined);
    await active.stop();
    await term.resign();
    this.term = undefined;
  }
}
