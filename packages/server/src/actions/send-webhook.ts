import { request as requestHttp } from 'node:http';
import { request as requestHttps } from 'node:https';
import { type Clock, instant, SECOND_MS, systemErrorCode } from '@yakan/core-model';
import type { RenderedWebhook } from '@yakan/events';
import type { Progress } from './records.ts';

const TIMEOUT_SECONDS = 30;
/** Any other answer below 500 would be the same next time. */
const PASSING_REFUSALS = new Set([408, 425, 429]);

/**
 * No redirect is followed, so the headers go nowhere else. Neither the answer's body nor an error's own
 * words are kept: they may repeat the URL.
 */
export function sendWebhook(
  { method, url, headers, body }: RenderedWebhook,
  idempotencyId: string,
  clock: Clock,
  signal: AbortSignal,
): Promise<Progress> {
  return new Promise<Progress>((resolve) => {
    const request = (new URL(url).protocol === 'https:' ? requestHttps : requestHttp)(url, {
      method,
      signal,
      agent: false,
      headers: {
        'user-agent': 'Yakan',
        ...(body !== undefined && {
          'content-type': 'application/json',
          'content-length': Buffer.byteLength(body),
        }),
        ...headers,
        'idempotency-key': idempotencyId,
      },
    });
    const finish = (progress: Progress): void => {
      cancelWake();
      request.destroy();
      resolve(progress);
    };
    const cancelWake = clock.wakeAt(instant(clock.now() + TIMEOUT_SECONDS * SECOND_MS), () =>
      finish(unreached(`ETIMEDOUT, ${TIMEOUT_SECONDS} s`)),
    );
    request.on('response', ({ statusCode = 0 }) => finish(answered(statusCode)));
    request.on('error', (error) => finish(unreached(systemErrorCode(error) ?? error.name)));
    request.end(body);
  }).catch(() => ({
    status: 'fail',
    reason: {
      en: 'its URL or headers do not make a valid request',
      ja: 'URL またはヘッダーが正しくないため、要求を作成できません',
    },
  }));
}

function answered(code: number): Progress {
  if (code >= 200 && code < 300) return { status: 'ended', code };
  return {
    status: code >= 500 || PASSING_REFUSALS.has(code) ? 'wait' : 'error',
    code,
    reason: {
      en: `the server answered with HTTP status ${code}`,
      ja: `サーバーが HTTP ステータス ${code} を返しました`,
    },
  };
}

function unreached(cause: string): Progress {
  return {
    status: 'wait',
    reason: {
      en: `no answer came from the server (${cause})`,
      ja: `サーバーから応答がありませんでした（${cause}）`,
    },
  };
}
