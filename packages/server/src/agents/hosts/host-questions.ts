import { randomUUID } from 'node:crypto';

interface Question<Order, Answer> {
  readonly host: string;
  readonly order: Order & { readonly id: string };
  readonly settle: (answer?: Answer) => void;
  isHandedOver: boolean;
}

/** What hosts have yet to answer. The questions ride on the polls, and live in memory only. */
export class HostQuestions<Order, Answer> {
  private readonly open = new Map<string, Question<Order, Answer>>();

  constructor(private readonly wake: (host: string) => void) {}

  /** Gives nothing if no answer comes in time. */
  ask(host: string, order: Order, timeoutMs: number, signal?: AbortSignal): Promise<Answer | undefined> {
    if (signal?.aborted) return Promise.resolve(undefined);
    return new Promise((resolve) => {
      const id = randomUUID();
      const settle = (answer?: Answer): void => {
        clearTimeout(timeout);
        signal?.removeEventListener('abort', giveUp);
        this.open.delete(id);
        resolve(answer);
      };
      const giveUp = (): void => settle();
      const timeout = setTimeout(giveUp, timeoutMs).unref();
      signal?.addEventListener('abort', giveUp);
      this.open.set(id, { host, order: { ...order, id }, settle, isHandedOver: false });
      this.wake(host);
    });
  }

  /** Each is handed over once. */
  handOver(host: string): (Order & { readonly id: string })[] | undefined {
    let orders: (Order & { readonly id: string })[] | undefined;
    for (const question of this.open.values()) {
      if (question.host !== host || question.isHandedOver) continue;
      question.isHandedOver = true;
      (orders ??= []).push(question.order);
    }
    return orders;
  }

  /** A host is believed only about what it was asked. */
  hear(host: string, id: string, answer: Answer): void {
    const question = this.open.get(id);
    if (question?.host === host) question.settle(answer);
  }
}
