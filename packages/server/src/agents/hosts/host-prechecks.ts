import { randomUUID } from 'node:crypto';
import {
  type Message,
  type PollRequest,
  type PrecheckAnswer,
  type PrecheckOrder,
  SECOND_MS,
  type Task,
} from '@yakan/core-model';

const ANSWER_SECONDS = 60;

const TOO_OLD: Message = {
  en: 'its agent is too old to check files. Upgrade Yakan there',
  ja: 'エージェントが古いためチェックできません。Yakan を更新してください',
};
const SILENT: Message = {
  en: `its agent did not answer within ${ANSWER_SECONDS} seconds`,
  ja: `エージェントから ${ANSWER_SECONDS} 秒以内に応答がありませんでした`,
};

/** A fault or none for each task, or why there is no answer. */
type Result = PrecheckAnswer['faults'] | Message;

interface Question {
  readonly host: string;
  readonly order: PrecheckOrder;
  readonly settle: (result: Result) => void;
  isHandedOver: boolean;
}

/** The pre-checks that hosts have yet to answer. They ride on the polls, and live in memory only. */
export class HostPrechecks {
  private readonly open = new Map<string, Question>();

  constructor(private readonly wake: (host: string) => void) {}

  ask(host: string, tasks: readonly Task[], signal: AbortSignal): Promise<Result> {
    if (signal.aborted) return Promise.resolve(SILENT);
    return new Promise((resolve) => {
      const id = randomUUID();
      const settle = (result: Result): void => {
        clearTimeout(timeout);
        signal.removeEventListener('abort', giveUp);
        this.open.delete(id);
        resolve(result);
      };
      const giveUp = (): void => settle(SILENT);
      const timeout = setTimeout(giveUp, ANSWER_SECONDS * SECOND_MS);
      signal.addEventListener('abort', giveUp);
      this.open.set(id, { host, order: { id, tasks }, settle, isHandedOver: false });
      this.wake(host);
    });
  }

  handOver(host: string, { takesPrechecks }: PollRequest): PrecheckOrder[] | undefined {
    let orders: PrecheckOrder[] | undefined;
    for (const question of this.open.values()) {
      if (question.host !== host || question.isHandedOver) continue;
      question.isHandedOver = true;
      if (takesPrechecks) (orders ??= []).push(question.order);
      else question.settle(TOO_OLD);
    }
    return orders;
  }

  /** A host is believed only about what it was asked. */
  hear(host: string, { id, faults }: PrecheckAnswer): void {
    const question = this.open.get(id);
    if (question?.host === host && faults.length === question.order.tasks.length) question.settle(faults);
  }
}
