import type { OutgoingHttpHeaders } from 'node:http';
import { type Message, verbatim, YakanError } from '@yakan/core-model';
import type { ManagerEndpoint } from './active-manager.ts';
import { postToActive } from './post-to-active.ts';
import type { Unreachable } from './post.ts';

export interface ApiClient<Api extends Record<keyof Api, { request: unknown; response: unknown }>> {
  /**
   * Waits as long as the manager takes, and has nothing carried out twice. It fails with `not-running` when
   * nothing was carried out, and with `connection-lost` when that is not known. An aborted call throws the signal's reason.
   */
  readonly call: <Name extends keyof Api>(
    name: Name,
    request: Api[Name]['request'],
    signal?: AbortSignal,
  ) => Promise<Api[Name]['response']>;
}

export interface CallTarget {
  /** The manager, and those that may have taken over from it. */
  readonly endpoints: readonly ManagerEndpoint[];
  readonly token: string;
  readonly headers: OutgoingHttpHeaders;
  /** Gives the error for a lone manager that cannot be reached, where the caller knows more than its address. */
  readonly whenUnreachable?: () => YakanError;
  readonly onAnswer?: (from: URL) => void;
}

/** One call of an `ApiClient`. */
export async function callOperation(
  target: CallTarget,
  name: string,
  request: unknown,
  signal?: AbortSignal,
): Promise<unknown> {
  const { endpoints, token } = target;
  const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json', ...target.headers };
  const { url, exchange } = await postToActive(endpoints, {
    route: `/api/v1/${name}`,
    headers,
    body: JSON.stringify(request),
    signal,
  });
  signal?.throwIfAborted();
  switch (exchange.kind) {
    case 'unreachable':
      if (endpoints.length > 1) throw noneActive(exchange);
      throw target.whenUnreachable?.() ?? unreachable(url, exchange);
    case 'lost':
      throw connectionLost(url, exchange.cause);
    case 'answered':
      target.onAnswer?.(url);
      return readAnswer(url, exchange.status, exchange.body);
  }
}

const UNTRUSTED: Message = {
  en: "Use a name that is in the manager's certificate, and set YAKAN_CA_FILE to a copy of it or of its issuer's.",
  ja: 'マネージャーの証明書に含まれる名前で接続し、その証明書（または発行元の証明書）のコピーを YAKAN_CA_FILE に設定してください。',
};

interface Failure {
  readonly error?: Pick<YakanError, 'code' | 'text' | 'hint'>;
}

export function readAnswer(url: URL, status: number, body: string): unknown {
  const answer = parseJson(body);
  if (status === 200 && answer !== undefined) return answer;
  const error = (answer as Failure | null | undefined)?.error;
  if (error?.text) throw new YakanError(error.code, error.text, error.hint);
  // A proxy answers like this too, and may have passed the request on first.
  throw connectionLost(url, verbatim(`HTTP ${status}`));
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function unreachable({ origin }: URL, { cause, isUntrusted }: Unreachable): YakanError {
  return new YakanError(
    'not-running',
    {
      en: `Cannot connect to the manager at ${origin}: ${cause.en}`,
      ja: `マネージャー ${origin} に接続できません: ${cause.ja}`,
    },
    isUntrusted
      ? UNTRUSTED
      : {
          en: 'Check YAKAN_URL, and run `yakan start` on that host if it is stopped.',
          ja: 'YAKAN_URL を確認してください。停止している場合は、そのホストで `yakan start` を実行してください。',
        },
  );
}

function noneActive({ cause, isUntrusted }: Unreachable): YakanError {
  return new YakanError(
    'not-running',
    { en: `No manager is active: ${cause.en}`, ja: `実行系のマネージャーがありません: ${cause.ja}` },
    isUntrusted
      ? UNTRUSTED
      : {
          en: "Run `yakan status` on the managers' hosts.",
          ja: '各マネージャーのホストで `yakan status` を実行してください。',
        },
  );
}

function connectionLost({ origin }: URL, cause: Message): YakanError {
  return new YakanError(
    'connection-lost',
    {
      en: `No answer of a Yakan manager came from ${origin} (${cause.en}). The request may have been carried out.`,
      ja: `${origin} から Yakan マネージャーの応答がありませんでした（${cause.ja}）。要求は実行された可能性があります。`,
    },
    {
      en: 'Check `yakan status` and the state of the unit before you repeat the command.',
      ja: 'コマンドを再実行する前に、`yakan status` とユニットの状態を確認してください。',
    },
  );
}
