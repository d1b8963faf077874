import { YakanError } from '@yakan/core-model';
import type { Api, ErrorBody } from '@yakan/server';
import { sessionKey } from './session-key.ts';

export type OperationName = keyof Api;
export type Request<Name extends OperationName> = Api[Name]['request'];
export type Response<Name extends OperationName> = Api[Name]['response'];

/** A refusal is thrown as the `YakanError` that it was, and silence as `connection-lost`. */
export function call<Name extends OperationName>(
  name: Name,
  request: Request<Name>,
  signal?: AbortSignal,
  requestKey?: string,
): Promise<Response<Name>> {
  return post(`/api/v1/${name}`, request, signal, requestKey);
}

export async function post<Answer>(
  url: string,
  body: unknown,
  signal?: AbortSignal,
  requestKey?: string,
): Promise<Answer> {
  const key = sessionKey.get();
  const headers = {
    'content-type': 'application/json',
    'x-yakan-console': key ?? 'none',
    ...(requestKey !== undefined && { 'idempotency-key': requestKey }),
  };
  let answer: Answer | { readonly error?: ErrorBody };
  try {
    const response = await fetch(url, { method: 'POST', headers, body: JSON.stringify(body), signal });
    answer = (await response.json()) as typeof answer;
    if (response.ok) return answer as Answer;
  } catch {
    signal?.throwIfAborted();
    throw noAnswer();
  }
  const { error } = answer as { readonly error?: ErrorBody };
  if (!error?.text) throw noAnswer();
  // A wrong password or a spent link says nothing of the session that this browser has.
  const hasEnded = error.code === 'not-authenticated' && url.startsWith('/api/');
  if (hasEnded && key === sessionKey.get()) sessionKey.set(null);
  throw new YakanError(error.code, error.text, error.hint);
}

/** Whether the manager or its database is away, as opposed to having refused. */
export function isOutage(error: unknown): boolean {
  return (
    error instanceof YakanError &&
    (error.code === 'connection-lost' ||
      error.code === 'not-running' ||
      error.code === 'database-unavailable')
  );
}

function noAnswer(): YakanError {
  return new YakanError(
    'connection-lost',
    { en: 'The manager did not answer.', ja: 'マネージャーから応答がありません。' },
    {
      en: 'If you asked for a change, it may have been made: look before you repeat it.',
      ja: '操作は実行された可能性があります。状態を確認してからやり直してください。',
    },
  );
}
