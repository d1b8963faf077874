/**
 * Serves the JP1 event reception jobs of one scheduler service, inside the manager.
 *
 * A job's cursor is its dispatch's `fired`: it is set in the commit that starts the job, and moves in the
 * commit that acts on an event. Reports are stepped in order within the engine's turns, and whatever
 * is in memory is dropped when the service is loaded again. So each event fires a job exactly once.
 */
import { addMinutes, type AttemptId, type Instant, YakanError } from '@yakan/core-model';
import type { Report } from '@yakan/protocol/agent/protocol.ts';
import { EVENT_CODES } from '@yakan/protocol/agent/watches.ts';
import { type ServiceState, ServiceView } from '@yakan/scheduler';
import { lastEventSerial, serialBefore } from '@yakan/store';
import { touchedGroups } from '../../access/check-input.ts';
import type { SchedulerService, TurnHook } from '../../loop/scheduler-service.ts';
import type { Turn } from '../../loop/turn.ts';
import { Receiver, type ReceiverOptions } from './receiver.ts';
import { receptionOrder, type ReceptionOrder, WaitingJob } from './waiting-job.ts';

export class Reception implements TurnHook {
  private receiver: Receiver;
  private delivery?: { readonly reports: readonly Report[]; taken(): void };
  /** Dispatches that were loaded, or made after this hook had had its part of a turn. */
  private unseen: AttemptId[] = [];

  /** To be made before the placer, which must see the dispatches that these steps lead to. */
  constructor(
    private readonly service: SchedulerService,
    private readonly options: Omit<ReceiverOptions, 'deliver'>,
  ) {
    this.receiver = this.newReceiver();
    service.addHook(this);
    service.onCommit(({ dispatches }, batch) => {
      for (const attemptId of batch?.dispatches ?? dispatches.keys()) {
        const dispatch = dispatches.get(attemptId);
        if (!dispatch) this.receiver.remove(attemptId);
        else if (dispatch.destination.kind === 'events' && !this.receiver.has(attemptId))
          this.unseen.push(attemptId);
      }
      if (this.unseen.length > 0) service.nudge();
    });
  }

  loaded({ dispatches }: ServiceState): void {
    void this.close();
    this.receiver = this.newReceiver();
    this.unseen = [...dispatches.keys()];
  }

  async beforeCommit(turn: Turn): Promise<void> {
    const { dispatches } = turn.batch.state;
    for (const report of this.takeReports()) {
      const dispatch = dispatches.get(report.attemptId);
      if (dispatch) await turn.stepUnasked({ kind: 'report', report }, dispatch.execId);
      else this.receiver.remove(report.attemptId);
    }

    const cursors = new Map<Instant | undefined, number>();
    // The batch's set grows as the steps here make dispatches, and the loop takes those in as well.
    for (const attemptIds of [this.unseen.splice(0), turn.batch.dispatches]) {
      for (const attemptId of attemptIds) {
        const order = this.receiver.has(attemptId) ? undefined : receptionOrder(dispatches.get(attemptId));
        if (!order || order.dispatch.kill) continue;
        await this.begin(turn, order, order.dispatch.fired ?? (await firstCursor(turn, order, cursors)));
      }
    }
  }

  async close(): Promise<void> {
    const closed = this.receiver.close();
    this.takeReports();
    await closed;
  }

  private async begin(turn: Turn, order: ReceptionOrder, after: number): Promise<void> {
    const { attemptId, execId, path, started } = order.dispatch;
    const { name: service, rules } = turn.batch.state;
    const groups = touchedGroups(new ServiceView(turn.batch.state, this.options.clock.now()), path, execId);
    try {
      this.receiver.add(new WaitingJob(order, after, { service, zone: rules.zone }, groups));
    } catch (error) {
      if (!(error instanceof YakanError)) throw error;
      const outcome = { kind: 'exited', code: EVENT_CODES.badParameter, reason: error.text } as const;
      const report = { kind: 'ended', attemptId, endedAt: this.options.clock.now(), outcome } as const;
      return turn.stepUnasked({ kind: 'report', report }, execId);
    }
    if (!started) await turn.stepUnasked({ kind: 'begin-reception', attemptId, after }, execId);
  }

  private takeReports(): readonly Report[] {
    const { delivery } = this;
    this.delivery = undefined;
    delivery?.taken();
    return delivery?.reports ?? [];
  }

  private newReceiver(): Receiver {
    return new Receiver({
      ...this.options,
      deliver: (reports) =>
        new Promise((taken) => {
          this.delivery = { reports, taken };
          this.service.nudge();
        }),
    });
  }
}

/** The jobs of one turn mostly share theirs, which `known` keeps by how far back they look. */
async function firstCursor(
  { db }: Turn,
  { watch, since }: ReceptionOrder,
  known: Map<Instant | undefined, number>,
): Promise<number> {
  const from = watch.lookBackMinutes > 0 ? addMinutes(since, -watch.lookBackMinutes) : undefined;
  const cursor =
    known.get(from) ?? (await (from === undefined ? lastEventSerial(db) : serialBefore(db, from)));
  known.set(from, cursor);
  return cursor;
}
