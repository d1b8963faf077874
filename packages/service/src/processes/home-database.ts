import { YakanError } from '@yakan/core-model';
import { connect, type Database, type Schema } from '@yakan/store';
import {
  embeddedDatabaseUrl,
  startEmbeddedDatabase,
  stopEmbeddedDatabase,
} from '../database/embedded-database.ts';
import type { Environment, Home } from '../home/home.ts';
import { logFileOf } from '../home/process-log.ts';
import { readSettings } from '../settings/settings.ts';
import { neededRoles, pidOf } from './service-status.ts';

export interface HomeDatabase {
  readonly url: string;
  readonly embedded: boolean;
}

/** The one that the running manager uses, or else the one that the next would. */
export function homeDatabase(home: Home, env: Environment): HomeDatabase {
  if (neededRoles(home, env).includes('database'))
    return { url: embeddedDatabaseUrl(home.databaseDir), embedded: true };
  const url = readSettings(home, env).databaseUrl;
  if (url !== undefined) return { url, embedded: false };
  throw new YakanError(
    'bad-setting',
    {
      en: 'The manager uses an external database, but YAKAN_DATABASE_URL is not set for this command.',
      ja: 'マネージャーは外部データベースを使用していますが、このコマンドには YAKAN_DATABASE_URL が設定されていません。',
    },
    { en: `Put it in ${home.configFile}.`, ja: `${home.configFile} に設定してください。` },
  );
}

export function needsStart(home: Home, { embedded }: HomeDatabase): boolean {
  return embedded && pidOf(home, 'database') === undefined;
}

export async function withConnection<Result>(
  url: string,
  use: (db: Database) => Promise<Result>,
): Promise<Result> {
  const db = connect<Schema>(url);
  try {
    return await use(db);
  } finally {
    await db.destroy();
  }
}

/** For the holder of the control lock. An embedded database that is stopped runs just for this. */
export async function withStartedDatabase<Result>(
  home: Home,
  database: HomeDatabase,
  use: (db: Database) => Promise<Result>,
): Promise<Result> {
  const borrowed = needsStart(home, database);
  if (database.embedded)
    await startEmbeddedDatabase({ dir: home.databaseDir, logFile: logFileOf(home, 'database') });
  try {
    return await withConnection(database.url, use);
  } finally {
    if (borrowed) await stopEmbeddedDatabase(home.databaseDir);
  }
}
