import { setImmediate } from 'node:timers/promises';
import type { AttemptId } from '@yakan/core-model';
import type { Dispatch } from '@yakan/scheduler';
import type { SchedulerService } from '../loop/scheduler-service.ts';
import { type DeliveryDependencies, EventDelivery } from './event-delivery.ts';
import { type AttemptDependencies, RemoteAttempt } from './remote-attempt.ts';

interface Work {
  readonly attempt: RemoteAttempt | EventDelivery;
  readonly cancel: AbortController;
  readonly done: Promise<void>;
}

/** Carries out the remote jobnets and event deliveries of one scheduler service. It acts only on what is committed. */
export class RemoteWorker {
  private readonly open = new Map<AttemptId, Work>();
  private readonly stopListening: () => void;

  constructor(
    private readonly service: SchedulerService,
    private readonly deps: Omit<AttemptDependencies & DeliveryDependencies, 'service' | 'signal'>,
  ) {
    this.stopListening = service.onCommit(({ dispatches }, batch) => {
      for (const attemptId of batch?.dispatches ?? new Set([...this.open.keys(), ...dispatches.keys()])) {
        const [work, dispatch] = [this.open.get(attemptId), dispatches.get(attemptId)];
        if (!dispatch) work?.cancel.abort();
        else if (work) work.attempt.update(dispatch);
        else this.takeOn(dispatch);
      }
    });
  }

  /** The runs on the peers go on, and the next manager follows them. */
  async stop(): Promise<void> {
    this.stopListening();
    const all = [...this.open.values()];
    for (const { cancel } of all) cancel.abort();
    await Promise.all(all.map(({ done }) => done));
  }

  private takeOn(dispatch: Dispatch): void {
    const { attemptId, destination, task } = dispatch;
    if (destination.kind !== 'peer' || (task.kind !== 'remote-jobnet' && task.kind !== 'event-sending'))
      return;
    const cancel = new AbortController();
    const deps = { ...this.deps, service: this.service, signal: cancel.signal };
    const attempt =
      task.kind === 'event-sending'
        ? new EventDelivery(deps, dispatch, task)
        : new RemoteAttempt(deps, dispatch, task, destination.name);
    // A service tells of what it has loaded just before it takes requests.
    const done = setImmediate()
      .then(() => attempt.carryOut())
      .catch((err: unknown) => {
        if (!cancel.signal.aborted) deps.logger.error({ err, attemptId }, 'lost track of work for a peer');
      })
      .finally(() => this.open.delete(attemptId));
    this.open.set(attemptId, { attempt, cancel, done });
  }
}
