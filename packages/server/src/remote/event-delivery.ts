import {
  type Clock,
  type EventSendingTask,
  jobEvent,
  type Message,
  SECOND_MS,
  whyNotSendable,
} from '@yakan/core-model';
import type { Outcome, Report } from '@yakan/protocol/agent/protocol.ts';
import { EVENT_CODES } from '@yakan/protocol/agent/watches.ts';
import type { Dispatch } from '@yakan/scheduler';
import type { EventRoutes } from '../events/event-routes.ts';
import type { Events } from '../events/events.ts';
import type { SchedulerService } from '../loop/scheduler-service.ts';
import { toYakanError } from '../operation/errors.ts';
import { NO_ANSWER, OWN_DATABASE, persist } from './peer.ts';

/** What `$NAME` may name in an event sending job, beside the job's own variables. */
export interface SiteVariables {
  readonly forAll: Readonly<Record<string, string>>;
  /** The manager's environment, which only the service owner's jobs inherit as a matter of course. */
  readonly forOwner: Readonly<Record<string, string>>;
}

export interface DeliveryDependencies {
  readonly service: SchedulerService;
  readonly events: Events;
  readonly routes: EventRoutes;
  readonly siteVariables?: SiteVariables;
  readonly clock: Clock;
  /** The manager is stopping, or the attempt is no longer open. */
  readonly signal: AbortSignal;
}

/** JP1 first looks after 3 seconds, and then by default 10 times every 10 seconds. */
const FIRST_CHECK_SECONDS = 3;
const USUAL_CHECK = { intervalSeconds: 10, count: 10 };

/** Carries out one attempt of an event sending job. The attempt is the event's key, so any repeat stores nothing new. */
export class EventDelivery {
  private readonly killed = new AbortController();

  constructor(
    private readonly deps: DeliveryDependencies,
    private readonly dispatch: Dispatch,
    private readonly task: EventSendingTask,
  ) {
    this.update(dispatch);
  }

  update({ kill }: Dispatch): void {
    if (kill) this.killed.abort();
  }

  async carryOut(): Promise<void> {
    const { attemptId, started } = this.dispatch;
    const { clock, signal } = this.deps;
    if (!started && !this.killed.signal.aborted)
      await this.tell({ kind: 'started', attemptId, startedAt: clock.now() });
    const outcome = await this.deliver().catch((error: unknown): Outcome => {
      signal.throwIfAborted();
      if (this.killed.signal.aborted) return { kind: 'killed' };
      return { kind: 'exited', code: EVENT_CODES.abnormal, reason: toYakanError(error).text };
    });
    await this.tell({ kind: 'ended', attemptId, endedAt: clock.now(), outcome });
  }

  private async deliver(): Promise<Outcome> {
    const { service, events, routes, siteVariables, clock } = this.deps;
    const { job, user, source, macros, variables } = this.task;
    const inherited = { ...(user.isServiceOwner && siteVariables?.forOwner), ...siteVariables?.forAll };
    const { content, unset } = jobEvent(job, macros, { ...inherited, ...variables });
    const fault =
      whyNotSendable(content) ?? (job.arrivalCheck && !content.destination ? NO_DESTINATION : undefined);
    if (fault) return { kind: 'exited', code: EVENT_CODES.badParameter, reason: fault };

    const key = JSON.stringify(['job', source.host, this.dispatch.attemptId]);
    const until = { clock, signal: AbortSignal.any([this.deps.signal, this.killed.signal]) };
    const peer = routes.peerFor(content.destination, job.arrivalCheck !== undefined);
    if (peer === undefined) {
      const sender = { name: user.name, isServiceOwner: user.isServiceOwner };
      const unit = { service: service.name, path: this.dispatch.path, execId: this.dispatch.execId };
      await persist(until, OWN_DATABASE, () =>
        events.publish([{ ...content, key, source, sender, unit, issuedAt: clock.now() }]),
      );
    } else {
      const { intervalSeconds, count } = job.arrivalCheck ?? USUAL_CHECK;
      const policy = { ms: (FIRST_CHECK_SECONDS + intervalSeconds * count) * SECOND_MS, codes: NO_ANSWER };
      await persist(until, policy, () =>
        routes.forward(peer, [{ ...content, key }], source, user, until.signal),
      );
    }
    return { kind: 'exited', code: 0, reason: unset.length > 0 ? leftEmpty(unset) : undefined };
  }

  private async tell(report: Report): Promise<void> {
    await persist(this.deps, OWN_DATABASE, () => this.deps.service.apply(() => ({ kind: 'report', report })));
  }
}

const NO_DESTINATION: Message = {
  en: 'its destination (evhst) is empty once the variables are replaced',
  ja: '変数を置き換えた後の送信先（evhst）が空です',
};

function leftEmpty(names: readonly string[]): Message {
  const list = names.map((name) => `$${name}`).join(', ');
  return {
    en: `it was sent with nothing for ${list}; the manager's YAKAN_VAR_NAME gives $NAME a value`,
    ja: `${list} には値がないため、空にして送信しました。$NAME の値はマネージャーの YAKAN_VAR_NAME で設定します`,
  };
}
