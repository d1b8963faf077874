import { RuleBook, type RuleMemory } from '@yakan/events';
import {
  type Database,
  insertAudit,
  insertEvents,
  lastEventSerial,
  lockActionState,
  readEvents,
  saveActionConfiguration,
  saveActionProgress,
} from '@yakan/store';
import type { Audit } from '../loop/scheduler-service.ts';
import { withDepth } from '../operation/action-chains.ts';
import { ActionSender } from './action-sender.ts';
import { isWithinLimits, type OwnedRule } from './alert-rules.ts';
import { planActions } from './plan-actions.ts';
import { type ActionDependencies, type Configuration, readConfiguration, resultsIn } from './records.ts';

/** Matching takes the manager's thread, so a storm is taken in small bites. */
const EVENTS_A_COMMIT = 200;

interface Reading {
  readonly configuration: Configuration;
  readonly lastSerial: number;
  readonly memory: ReadonlyMap<string, RuleMemory>;
  readonly hasActed: boolean;
}

export type WithActions = Readonly<{ actions: Actions }>;

/**
 * Turns events into actions. The cursor, what the rules remember and the actions that they call for are
 * committed together, so each event has its actions exactly once. The sender then carries them out.
 */
export class Actions {
  private readonly sender: ActionSender;
  private readonly stopping = new AbortController();
  private following?: Promise<void>;
  private compiled?: { version: number; configuration: Configuration; book: RuleBook<OwnedRule> };

  constructor(private readonly deps: ActionDependencies) {
    this.sender = new ActionSender(deps);
  }

  start(): void {
    this.sender.start();
    this.following = this.follow();
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await Promise.all([this.following, this.sender.stop()]);
  }

  /** A result has been added that waits. */
  wake(): void {
    this.sender.wake();
  }

  /** Fails or hangs unless events can be turned into actions now. */
  async takeTurn(): Promise<void> {
    await this.readAndCommit();
  }

  /** Events that came before the change meet the old rules, and all later ones the new. */
  async change(audit: Audit, edit: (before: Configuration) => Configuration): Promise<Configuration> {
    const { db, services, clock, events } = this.deps;
    const head = await lastEventSerial(db);
    // Most of a backlog is read outside the change's own transaction, which then stays short.
    while ((await this.readAndCommit()).lastSerial < head);
    const changed = await db.transaction().execute(async (tx) => {
      const { configuration, lastSerial, memory } = await this.read(tx);
      const after = edit(configuration);
      const kept = new Set([...after.rules, ...after.alerts].map(({ key }) => key));
      await saveActionConfiguration(tx, after);
      await saveActionProgress(
        tx,
        lastSerial,
        [...memory].filter(([key]) => kept.has(key)),
      );
      await insertAudit(tx, { ...audit, service: services[0]?.name ?? '', at: clock.now() });
      return after;
    });
    events.feed.announce();
    this.sender.wake();
    return changed;
  }

  private async follow(): Promise<void> {
    const { events, logger } = this.deps;
    const { signal } = this.stopping;
    for (let hasWarned = false; !signal.aborted;) {
      try {
        const { lastSerial } = await this.readAndCommit();
        hasWarned = false;
        if (lastSerial >= (await events.feed.last())) await events.feed.next(lastSerial, signal);
      } catch (err) {
        if (!hasWarned) logger.error({ err }, 'cannot turn events into actions; trying again');
        hasWarned = true;
        await events.feed.pause(signal);
      }
    }
  }

  private async readAndCommit(): Promise<Reading> {
    const { db, events } = this.deps;
    const reading = await db.transaction().execute((tx) => this.read(tx));
    if (reading.hasActed) {
      events.feed.announce();
      this.sender.wake();
    }
    return reading;
  }

  private async read(tx: Database): Promise<Reading> {
    const { deps } = this;
    const state = await lockActionState(tx);
    let { compiled } = this;
    if (compiled?.version !== state.version) {
      const configuration = await readConfiguration(tx);
      const book = new RuleBook([...configuration.rules, ...configuration.alerts], deps.rules.zone);
      this.compiled = compiled = { version: state.version, configuration, book };
    }
    const { configuration, book } = compiled;
    const memory = new Map(state.memory as [string, RuleMemory][]);
    const head = await lastEventSerial(tx);
    // Without rules no cursor is kept: the change that brings the first one sets it.
    if (configuration.rules.length + configuration.alerts.length === 0)
      return { configuration, memory, lastSerial: head, hasActed: false };

    const events = await readEvents(tx, { after: state.lastSerial, limit: EVENTS_A_COMMIT });
    const lastSerial = events.at(-1)?.serial ?? Math.max(state.lastSerial, head);
    const firings = events.flatMap((event) =>
      book.evaluate(withDepth(deps, event), memory, ({ limits }) => !limits || isWithinLimits(event, limits)),
    );
    const { results, reports } = await planActions(deps, firings);
    await resultsIn(tx, deps).insert(results);
    if (events.length > 0) await saveActionProgress(tx, lastSerial, [...memory]);
    for (const { message } of reports) deps.logger.error({}, message);
    await insertEvents(
      tx,
      reports.map((report) => ({ ...report, arrivedAt: report.issuedAt })),
    );
    return { configuration, memory, lastSerial, hasActed: results.length > 0 };
  }
}
