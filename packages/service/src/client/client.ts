import { userInfo } from 'node:os';
import { type Message, verbatim, YakanError } from '@yakan/core-model';
import { postToActive } from '@yakan/protocol/client/post-to-active.ts';
import type { Unreachable } from '@yakan/protocol/client/post.ts';
import type { Api, ErrorBody } from '@yakan/server';
import type { Environment } from '../home/home.ts';
import { findManager, type ManagerAddress, notRunning } from './manager-address.ts';
import { KEYED_OPERATIONS, newRequestKey, repeatIfLost } from './repeat.ts';

export interface Client {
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

/** Without an address, each call looks the manager up anew, since a restarted one may have another port. */
export function createClient(
  env: Environment = process.env,
  address?: ManagerAddress,
  onAnswer?: (from: URL) => void,
): Client {
  const send = async (
    name: keyof Api,
    request: unknown,
    signal?: AbortSignal,
    key?: string,
  ): Promise<unknown> => {
    const manager = address ?? findManager(env);
    const headers = {
      authorization: `Bearer ${manager.token}`,
      'content-type': 'application/json',
      'x-yakan-os-user': encodeURIComponent(userName({})),
      ...(env.JP1_USERNAME ? { 'x-yakan-user': encodeURIComponent(env.JP1_USERNAME) } : {}),
      ...(key !== undefined && { 'idempotency-key': key }),
    };
    const letter = { route: `/api/v1/${name}`, headers, body: JSON.stringify(request), signal };
    const { url, exchange } = await postToActive(manager.endpoints, letter);
    signal?.throwIfAborted();
    switch (exchange.kind) {
      case 'unreachable':
        if (manager.endpoints.length > 1) throw noneActive(exchange);
        throw manager.home ? notRunning(manager.home) : unreachable(url, exchange);
      case 'lost':
        throw connectionLost(url, exchange.cause);
      case 'answered':
        onAnswer?.(url);
        return readAnswer(url, exchange.status, exchange.body);
    }
  };
  const call = (name: keyof Api, request: unknown, signal?: AbortSignal): Promise<unknown> => {
    // Whoever gives an address, as for a peer, has a patience of their own.
    if (address ?? !KEYED_OPERATIONS.has(name)) return send(name, request, signal);
    const key = newRequestKey();
    return repeatIfLost(
      () => send(name, request, signal, key),
      () => client.call('manager/status', {}, signal),
    );
  };
  const client = { call } as Client;
  return client;
}

export function userName(env: Environment): string {
  if (env.JP1_USERNAME) return env.JP1_USERNAME;
  try {
    return userInfo().username;
  } catch {
    // A container may run under a user ID that has no name.
    return String(process.geteuid?.());
  }
}

const UNTRUSTED: Message = {
  en: "Use a name that is in the manager's certificate, and set YAKAN_CA_FILE to a copy of it or of its issuer's.",
  ja: 'マネージャーの証明書に含まれる名前で接続し、その証明書（または発行元の証明書）のコピーを YAKAN_CA_FILE に設定してください。',
};

interface Failure {
  readonly error?: ErrorBody;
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
