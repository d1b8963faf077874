import { type Message, SECOND_MS } from '@yakan/core-model';
import type { PrecheckAnswer, PrecheckOrder, Task } from '@yakan/protocol/agent/protocol.ts';
import { HostQuestions } from './host-questions.ts';

const ANSWER_SECONDS = 60;

const SILENT: Message = {
  en: `its agent did not answer within ${ANSWER_SECONDS} seconds`,
  ja: `エージェントから ${ANSWER_SECONDS} 秒以内に応答がありませんでした`,
};

/** A fault or none for each task, or why there is no answer. */
type Result = PrecheckAnswer['faults'] | Message;

/** The pre-checks that hosts have yet to answer. */
export class HostPrechecks {
  private readonly questions: HostQuestions<Omit<PrecheckOrder, 'id'>, Result>;

  constructor(wake: (host: string) => void) {
    this.questions = new HostQuestions(wake);
  }

  async ask(host: string, tasks: readonly Task[], signal: AbortSignal): Promise<Result> {
    const result = await this.questions.ask(host, { tasks }, ANSWER_SECONDS * SECOND_MS, signal);
    return !result || ('length' in result && result.length !== tasks.length) ? SILENT : result;
  }

  handOver(host: string): PrecheckOrder[] | undefined {
    return this.questions.handOver(host);
  }

  hear(host: string, { id, faults }: PrecheckAnswer): void {
    this.questions.hear(host, id, faults);
  }
}
