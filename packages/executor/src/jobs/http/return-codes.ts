/** The return codes of an HTTP connection job. JP1's own are not known, so all are Yakan's choice. */
import { causeOf, type HttpCodeMapping, type Message } from '@yakan/core-model';
import { NotConnected } from '../../http/connect.ts';
import type { CodeReason } from '../built-in.ts';

// prettier-ignore
const ENDS = {
  'other-status':    { code: 10, en: 'The server answered with an unusual status', ja: 'サーバーが想定外のステータスを返しました' },
  redirection:       { code: 13, en: 'The server answered with a 3xx status, which is not followed', ja: 'サーバーが 3xx のステータスを返しました（リダイレクトは行いません）' },
  'client-error':    { code: 14, en: 'The server answered with a 4xx status', ja: 'サーバーが 4xx のステータスを返しました' },
  'server-error':    { code: 15, en: 'The server answered with a 5xx status', ja: 'サーバーが 5xx のステータスを返しました' },
  'connection-file': { code: 20, en: 'The connection configuration file cannot be used', ja: '接続設定ファイルを使用できません' },
  'request-file':    { code: 21, en: 'A file to send cannot be used', ja: '送信情報ファイルを使用できません' },
  'result-file':     { code: 22, en: 'A file for the reply could not be written, so nothing was sent', ja: '受信データの格納ファイルに書き込めないため、送信していません' },
  connect:           { code: 30, en: 'No connection could be made', ja: '接続できませんでした' },
  'connect-timeout': { code: 31, en: 'No connection was made within ConnectTimeout', ja: 'ConnectTimeout の時間内に接続できませんでした' },
  proxy:             { code: 32, en: 'The proxy gave no tunnel', ja: 'プロキシーがトンネルを確立しませんでした' },
  tls:               { code: 33, en: 'The TLS handshake or the check of the certificate failed', ja: 'TLS のハンドシェイクまたは証明書の検証に失敗しました' },
  timeout:           { code: 40, en: 'The job took longer than Timeout', ja: '処理時間が Timeout を超えました' },
  'broken-off':      { code: 41, en: 'The exchange broke off, or the reply is not HTTP', ja: '通信が中断されたか、応答が HTTP ではありません' },
  'too-large':       { code: 42, en: 'The reply is larger than MaximumReceivedDataSize', ja: '受信データが MaximumReceivedDataSize を超えました' },
  'not-stored':      { code: 43, en: 'The reply could not be stored', ja: '受信データを格納できませんでした' },
  unexpected:        { code: 99, en: 'The job met an unexpected error', ja: '予期しないエラーが発生しました' },
} as const;

type End = keyof typeof ENDS;

const STATUS_CLASSES: Readonly<Record<number, End>> = {
  3: 'redirection',
  4: 'client-error',
  5: 'server-error',
};

export function codeOfStatus(status: number, mappings: readonly HttpCodeMapping[]): number {
  const mapped = mappings.find(({ statuses }) => statuses.includes(status));
  const statusClass = Math.floor(status / 100);
  return mapped?.code ?? (statusClass === 2 ? 0 : ENDS[STATUS_CLASSES[statusClass] ?? 'other-status'].code);
}

/** A code that `htcdm` gives a meaning has none of Yakan's. */
export function codeReasons(mappings: readonly HttpCodeMapping[]): CodeReason[] {
  return Object.values(ENDS)
    .filter(({ code }) => mappings.every((mapping) => mapping.code !== code))
    .map(({ code, en, ja }) => ({ code, reason: { en, ja } }));
}

/** Why the job has no whole reply. Its text is printed, so it never holds what a file of the job says. */
export class HttpFault extends Error {
  readonly returnCode: number;
  readonly text: Message;

  constructor(end: End, detail: Message) {
    const { code, en, ja } = ENDS[end];
    super(`${en}: ${detail.en}`);
    this.returnCode = code;
    this.text = { en: this.message, ja: `${ja}: ${detail.ja}` };
  }
}

/** Runs one step of the job. An error that is no fault yet becomes this step's, at the place given. */
export async function step<T>(end: End, place: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw faultOf(end, place, error);
  }
}

export function faultOf(end: End, place: string, error: unknown): HttpFault {
  if (error instanceof HttpFault) return error;
  if (error instanceof NotConnected) return faultOf(error.phase, error.peer, error.cause);
  const cause = causeOf(error);
  return new HttpFault(end, { en: `${place}: ${cause.en}`, ja: `${place}: ${cause.ja}` });
}
