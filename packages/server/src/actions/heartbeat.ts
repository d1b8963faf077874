import { randomUUID } from 'node:crypto';
import { causeOf, type Instant, instant, type Message, SECOND_MS } from '@yakan/core-model';
import type { WithTroubles } from '../troubles/troubles.ts';
import type { WithActions } from './actions.ts';
import { deliver } from './deliver.ts';
import { type ActionDependencies, readConfiguration } from './records.ts';

/** After a beat that did not get out, and while the setting cannot be read. */
const RETRY_SECONDS = 10;

export interface Beat {
  readonly at: Instant;
  /** Why it was not sent, or did not arrive. */
  readonly fault?: Message;
}

export type WithHeartbeat = Readonly<{ heartbeat: Heartbeat }>;

/**
 * Calls a URL at intervals for as long as a trouble would reach an alert, so that a monitor outside
 * can tell a quiet night from a manager that cannot speak.
 */
export class Heartbeat {
  last?: Beat;
  private beating = Promise.resolve();
  private readonly stopping = new AbortController();
  private cancelWake = (): void => undefined;

  constructor(private readonly deps: ActionDependencies & WithActions & WithTroubles) {}

  start(): void {
    void this.beat();
  }

  /** Beats now, by the setting as it is stored, and goes on from there. Never rejects. */
  beat(): Promise<void> {
    return (this.beating = this.beating.then(async () => {
      const { clock } = this.deps;
      this.cancelWake();
      if (this.stopping.signal.aborted) return;
      const began = clock.now();
      const seconds = await this.send();
      if (seconds !== undefined)
        this.cancelWake = clock.wakeAt(instant(began + seconds * SECOND_MS), () => this.start());
    }));
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await this.beating;
    this.cancelWake();
  }

  /** Gives the seconds until the next, or nothing if no heartbeat is set. */
  private async send(): Promise<number | undefined> {
    const { deps } = this;
    let fault: Message | undefined;
    try {
      const { heartbeat } = await readConfiguration(deps.db);
      if (!heartbeat) return (this.last = undefined);
      fault =
        (await this.whySilent()) ??
        (await deliver(deps, heartbeat.action, {}, randomUUID(), this.stopping.signal)).reason;
      if (!fault) {
        this.last = { at: deps.clock.now() };
        return heartbeat.seconds;
      }
    } catch (error) {
      fault = causeOf(error);
    }
    if (!this.last?.fault && !this.stopping.signal.aborted)
      deps.logger.warn({ cause: fault.en }, 'no heartbeat went out');
    this.last = { at: deps.clock.now(), fault };
    return RETRY_SECONDS;
  }

  /** Each part on the way from a job to an alert has to take a turn. One that hangs or fails keeps the beat back. */
  private async whySilent(): Promise<Message | undefined> {
    const { services, troubles, actions } = this.deps;
    const controls = await Promise.all(services.map((service) => service.read(({ control }) => control)));
    if (!controls.some(({ running, suppressed }) => running && !suppressed)) {
      return {
        en: 'it is kept back, since every scheduler service is stopped or suppressed',
        ja: 'すべてのスケジューラーサービスが停止中または実行抑止中のため、送信していません',
      };
    }
    await troubles.look();
    await actions.takeTurn();
    if (troubles.isWatching) return undefined;
    return {
      en: "it is kept back, since troubles cannot be looked for or stored; see the manager's log",
      ja: '問題の検出または記録ができないため、送信していません。マネージャーのログを確認してください',
    };
  }
}
