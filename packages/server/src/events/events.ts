import { type Clock, DEFAULT_PATTERN_DIALECT, type Logger, type PatternDialect } from '@yakan/core-model';
import type { ServiceRules } from '@yakan/scheduler';
import type { Database } from '@yakan/store';
import type { SchedulerService } from '../loop/scheduler-service.ts';
import { Feed } from './feed.ts';
import { type AlsoInTransaction, type PublishedEvent, Publisher } from './publisher.ts';
import { Reception } from './reception/reception.ts';

export interface EventsOptions {
  readonly db: Database;
  readonly services: readonly SchedulerService[];
  readonly rules: ServiceRules;
  readonly clock: Clock;
  readonly logger: Logger;
}

export type WithEvents = Readonly<{ events: Events }>;

/** The event database, as the rest of the manager uses it. */
export class Events {
  readonly feed: Feed;
  /** How this site writes its patterns. */
  readonly dialect: PatternDialect;
  private readonly publisher: Publisher;
  private readonly receptions: readonly Reception[];

  /** To be made before the agents: see `Reception`. */
  constructor(options: EventsOptions) {
    const feed = new Feed(options);
    this.feed = feed;
    this.dialect = options.rules.patternDialect ?? DEFAULT_PATTERN_DIALECT;
    this.publisher = new Publisher({ ...options, committed: () => feed.announce() });
    this.receptions = options.services.map((service) => new Reception(service, { ...options, feed }));
    for (const service of options.services) {
      service.onCommit((_state, batch) => {
        if (!batch || batch.events.length > 0) feed.announce();
      });
    }
  }

  publish(events: readonly PublishedEvent[], alsoInTransaction?: AlsoInTransaction): Promise<number[]> {
    return this.publisher.publish(events, alsoInTransaction);
  }

  async stop(): Promise<void> {
    await Promise.all([this.publisher.idle(), ...this.receptions.map((reception) => reception.close())]);
  }
}
