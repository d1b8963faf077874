import { createHash } from 'node:crypto';
import { YakanError } from '@yakan/core-model';
import { findRequestKey, type KeyedRequest, saveOutcome } from '@yakan/store';
import { Receipt } from '../loop/receipt.ts';
import type { Manager } from '../manager.ts';
import { errorBody, type ErrorBody, toYakanError } from './errors.ts';
import type { Call } from './operation.ts';

type Outcome = { readonly answer?: unknown } | { readonly error: ErrorBody };
type Serve = (receipt: Receipt) => Promise<unknown>;

/** Carries out each request with a key at most once, and gives its repeats the first answer. */
export class RequestKeys {
  private readonly underWay = new Map<string, { fingerprint: string; outcome: Promise<Outcome> }>();

  constructor(private readonly manager: Manager) {}

  async serve(key: string, call: Call, body: unknown, serve: Serve): Promise<unknown> {
    if (!/^[!-~]{1,255}$/.test(key)) throw badKey();
    const { user, operation } = call;
    const fingerprint = createHash('sha256')
      .update(JSON.stringify([operation, body]))
      .digest('base64url');
    const name = JSON.stringify([user, key]);
    let first = this.underWay.get(name);
    if (!first) {
      const request = { user, key, fingerprint, at: this.manager.clock.now() };
      const outcome = this.settle(request, serve);
      first = { fingerprint, outcome: outcome.finally(() => this.underWay.delete(name)) };
      this.underWay.set(name, first);
    }
    if (first.fingerprint !== fingerprint) throw usedForAnother(key);
    const outcome = await first.outcome;
    if ('error' in outcome) throw new YakanError(outcome.error.code, outcome.error.text, outcome.error.hint);
    return outcome.answer;
  }

  /** A failed commit gets one more try. The key shows whether it happened after all. */
  private async settle(request: KeyedRequest, serve: Serve, failed?: Receipt['failure']): Promise<Outcome> {
    const stored = await this.find(request).catch((error: unknown) => {
      throw failed ? failed.error : error;
    });
    if (stored) {
      if (stored.fingerprint !== request.fingerprint) throw usedForAnother(request.key);
      if (stored.outcome === null) throw cutShort();
      return stored.outcome as Outcome;
    }

    const receipt = new Receipt(request);
    const served = serve(receipt);
    const outcome: Outcome = await served.then(
      (answer) => ({ answer }),
      (error: unknown) => ({ error: errorBody(toYakanError(error)) }),
    );
    receipt.outcome = outcome;
    await Promise.all(receipt.commits);
    if (receipt.failure) {
      if (failed) throw receipt.failure.error;
      return this.settle(request, serve, receipt.failure);
    }
    if (receipt.written && !receipt.written.outcome) {
      // The change is made, so the caller is told of it even if its answer cannot be kept.
      await saveOutcome(this.manager.db, request, outcome).catch((err: unknown) =>
        this.manager.logger.warn({ err }, 'could not store the answer to a request'),
      );
    }
    // An unforeseen error is thrown as it was, for the manager's log.
    return { answer: await served };
  }

  private async find(request: KeyedRequest): ReturnType<typeof findRequestKey> {
    // A commit that got no answer may yet land, until its service has been taken over again.
    for (const service of this.manager.services) if (!service.isOwned) await service.read(() => undefined);
    return findRequestKey(this.manager.db, request);
  }
}

function badKey(): YakanError {
  return new YakanError('bad-argument', {
    en: 'Idempotency-Key must be 1 to 255 ASCII characters without spaces, such as a UUID.',
    ja: 'Idempotency-Key は、UUID など、空白を含まない 1〜255 文字の ASCII 文字で指定してください。',
  });
}

function usedForAnother(key: string): YakanError {
  return new YakanError(
    'bad-argument',
    {
      en: `The Idempotency-Key ${key} was used for another request, so this one was not carried out.`,
      ja: `Idempotency-Key ${key} は別の要求で使用済みのため、この要求は実行しませんでした。`,
    },
    { en: 'Give each request a key of its own.', ja: '要求ごとに別のキーを指定してください。' },
  );
}

function cutShort(): YakanError {
  return new YakanError(
    'wrong-state',
    {
      en: 'This request was carried out, wholly or in part, but was cut short before its answer. It is not repeated.',
      ja: 'この要求は全部または一部が実行されましたが、応答の前に中断されました。再実行はしません。',
    },
    { en: '`yakan audit` shows what was done.', ja: '実行された内容は `yakan audit` で確認できます。' },
  );
}
