import type { Clock, EventSender, Jp1Event, Logger } from '@yakan/core-model';
import { type Database, insertAudit, listUsers } from '@yakan/store';
import { senderRights } from '../../access/event-rights.ts';
import type { Rights } from '../../access/rights.ts';
import type { WaitingJob } from './waiting-job.ts';

/** Judges the senders of one page of events. An event releases a wait, so its sender must be allowed to operate the job. */
export class Senders {
  private readonly known = new Map<string, Rights>();

  constructor(
    private readonly options: { readonly db: Database; readonly clock: Clock; readonly logger: Logger },
  ) {}

  /** Throws if the database fails. Whoever wonders why a job still waits finds the refusal in its audit trail. */
  async mayFire({ sender, serial }: Jp1Event, job: WaitingJob): Promise<boolean> {
    if (!sender || sender.hasAllRights) return true;
    const rights = await this.rightsOf(sender);
    const { service, path, execId, groups } = job.unit;
    const lacking = groups.find((group) => !rights.holds('operate', group));
    if (lacking === undefined) return true;
    if (job.refusedSenders.has(sender.name)) return false;
    const { db, clock, logger } = this.options;
    const details = { execId, serial, sender: sender.name, group: lacking };
    await insertAudit(db, {
      service,
      at: clock.now(),
      user: 'manager',
      operation: 'events/ignore',
      target: path,
      details,
    });
    logger.warn(
      { service, path, ...details },
      'an event is ignored, since its sender may not operate the waiting job',
    );
    job.refusedSenders.add(sender.name);
    return false;
  }

  private async rightsOf(sender: EventSender): Promise<Rights> {
    const key = JSON.stringify(sender);
    const rights = this.known.get(key) ?? senderRights(sender, await listUsers(this.options.db, sender.name));
    this.known.set(key, rights);
    return rights;
  }
}
