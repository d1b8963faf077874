import {
  causeOf,
  errorText,
  type Message,
  SQL_DISK_FULL,
  systemErrorCode,
  YakanError,
} from '@yakan/core-model';
import pg from 'pg';
import { type Host, parseDatabaseUrl } from './database-url.ts';

const CHECK_SERVER: Message = {
  en: 'Check that PostgreSQL is running and that YAKAN_DATABASE_URL is right. For the embedded database, run `yakan start`.',
  ja: 'PostgreSQL が起動していることと YAKAN_DATABASE_URL の値を確認してください。組み込みデータベースの場合は `yakan start` を実行してください。',
};

/** A server as messages name it: by host and port only, since the URL may hold a password. */
export type Server = Pick<Host, 'label'>;

export function serverOf(url: string): Server {
  try {
    return {
      label: parseDatabaseUrl(url)
        .hosts.map(({ label }) => label)
        .join(', '),
    };
  } catch {
    return { label: 'YAKAN_DATABASE_URL' };
  }
}

export function databaseUnavailable(
  { label: server }: Server,
  cause: Message,
  hint = CHECK_SERVER,
): YakanError {
  const text = {
    en: `Cannot use the PostgreSQL database at ${server}: ${cause.en}`,
    ja: `PostgreSQL データベース（${server}）を使用できません: ${cause.ja}`,
  };
  return new YakanError('database-unavailable', text, hint);
}

export const CONNECTION_LOST: Message = { en: 'the connection was lost', ja: '接続が切断されました' };

export function databaseCauseOf(error: unknown): Message {
  if (systemErrorCode(error) === SQL_DISK_FULL)
    return { en: `its disk is full (${errorText(error)})`, ja: `ディスクが一杯です（${errorText(error)}）` };
  return causeOf(error);
}

/** SQLSTATE class 08 is a connection failure, and 57P0x a server that is going down or coming up. */
export function endsConnection(error: unknown): boolean {
  return /^(08|57P0|ECONNRESET$|EPIPE$|ETIMEDOUT$)/.test(systemErrorCode(error) ?? '');
}

const unsent = new WeakSet<Error>();

/** Marks the failure of a query that never left this process. */
export function neverSent(error: YakanError): YakanError {
  unsent.add(error);
  return error;
}

/** Whether a statement that failed with this error certainly changed nothing: it was never sent, or the server refused it. */
export function hadNoEffect(error: unknown): boolean {
  if (!(error instanceof pg.DatabaseError)) return error instanceof Error && unsent.has(error);
  // The severity is in the server's language, so the class of the code is asked too.
  return error.severity === 'ERROR' || !MAY_FOLLOW_A_COMMIT.test(error.code ?? '');
}

/** The SQLSTATE classes with which a server ends a session or panics, as it may with the commit on disk. */
const MAY_FOLLOW_A_COMMIT = /^(08|53|57|58|XX)/;

const NOT_NULL_VIOLATION = '23502';

export function isMissingValueIn(table: string, error: unknown): boolean {
  return error instanceof pg.DatabaseError && error.code === NOT_NULL_VIOLATION && error.table === table;
}
