import { errorText, type Message, systemErrorCode, verbatim, YakanError } from '@yakan/core-model';
import pg from 'pg';

const CHECK_SERVER: Message = {
  en: 'Check that PostgreSQL is running and that YAKAN_DATABASE_URL is right. For the embedded database, run `yakan start`.',
  ja: 'PostgreSQL が起動していることと YAKAN_DATABASE_URL の値を確認してください。組み込みデータベースの場合は `yakan start` を実行してください。',
};

/** Names the server by host and port only: the URL may hold a password. */
export function databaseUnavailable(url: string, cause: Message, hint = CHECK_SERVER): YakanError {
  const server = serverOf(url);
  const text = {
    en: `Cannot use the PostgreSQL database at ${server}: ${cause.en}`,
    ja: `PostgreSQL データベース（${server}）を使用できません: ${cause.ja}`,
  };
  return new YakanError('database-unavailable', text, hint);
}

function serverOf(url: string): string {
  try {
    const { host, port } = new pg.Client({ connectionString: url });
    return `${host}:${port}`;
  } catch {
    return 'YAKAN_DATABASE_URL';
  }
}

const NETWORK_CAUSES: Readonly<Record<string, Message>> = {
  ECONNREFUSED: { en: 'connection refused (ECONNREFUSED)', ja: '接続を拒否されました（ECONNREFUSED）' },
  ENOTFOUND: { en: 'no such host (ENOTFOUND)', ja: 'ホストが見つかりません（ENOTFOUND）' },
};

export function causeOf(error: unknown): Message {
  // Node reports a host with several addresses as an AggregateError, which has a code and no message.
  const code = systemErrorCode(error) ?? '';
  return NETWORK_CAUSES[code] ?? verbatim(errorText(error) || code);
}

/** SQLSTATE class 08 is a connection failure, and 57P0x a server that is going down or coming up. */
export function endsConnection(error: unknown): boolean {
  return /^(08|57P0|ECONNRESET$|EPIPE$|ETIMEDOUT$)/.test(systemErrorCode(error) ?? '');
}
