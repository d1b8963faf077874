import {
  type Database,
  latestSchemaVersion,
  poolsByTransaction,
  schemaVersion,
  serverFacts,
} from '@yakan/store';
import { migrationsDir } from '../home/package-root.ts';
import { clockFinding, type Finding, ok } from './finding.ts';

export async function checkServer(db: Database, now: () => number): Promise<Finding[]> {
  // This opens the connection, which must not count as skew.
  const found = await schemaVersion(db);
  const askedAt = now();
  const { version, unsafeSettings, now: theirs } = await serverFacts(db);
  const aheadMs = theirs - (askedAt + now()) / 2;
  return [
    ok('database', `PostgreSQL ${version} answers.`, `PostgreSQL ${version} が応答しています。`),
    ...unsafeSettings.map(unsafe),
    schemaFinding(found, await latestSchemaVersion(migrationsDir())),
    clockFinding({ en: 'the database', ja: 'データベース' }, aheadMs),
  ];
}

/** Nothing if the connection is direct, or pooled by session. */
export async function checkPooler(url: string): Promise<Finding | undefined> {
  if (!(await poolsByTransaction(url))) return undefined;
  return {
    check: 'database',
    level: 'warning',
    message: {
      en: "It is behind a pooler in transaction mode. The manager's lock and settings belong to a session, so queries fail and two managers could be active at once.",
      ja: 'トランザクションモードのコネクションプーラーを経由しています。マネージャーのロックと設定はセッション単位のため、クエリーが失敗したり、2 つのマネージャーが同時に実行系になったりします。',
    },
    advice: {
      en: "Point YAKAN_DATABASE_URL at PostgreSQL itself, or set pool_mode = session for Yakan's database.",
      ja: 'YAKAN_DATABASE_URL に PostgreSQL を直接指定するか、Yakan のデータベースに pool_mode = session を設定してください。',
    },
  };
}

function unsafe(name: string): Finding {
  return {
    check: 'database',
    level: 'error',
    message: {
      en: `${name} is off: a power cut can lose commits, and jobs may then run twice.`,
      ja: `${name} が off です。停電でコミットが失われ、ジョブが二重に実行されるおそれがあります。`,
    },
    advice: {
      en: `Set ${name} = on in postgresql.conf, and restart PostgreSQL.`,
      ja: `postgresql.conf で ${name} = on を設定し、PostgreSQL を再起動してください。`,
    },
  };
}

function schemaFinding(found: number, known: number): Finding {
  if (found === known)
    return ok(
      'schema',
      `It is version ${found}, as this program expects.`,
      `バージョン ${found} で、このプログラムと一致しています。`,
    );
  const message = {
    en: `The database has version ${found}, and this program has ${known}.`,
    ja: `データベースはバージョン ${found} ですが、このプログラムは ${known} です。`,
  };
  if (found > known) {
    const advice = {
      en: 'Upgrade Yakan on this host.',
      ja: 'このホストの Yakan をバージョンアップしてください。',
    };
    return { check: 'schema', level: 'error', message, advice };
  }
  const advice = {
    en: 'The next start migrates it, and that cannot be undone. Run `yakan backup` if it holds data, then `yakan stop` and `yakan start`.',
    ja: '次回の起動時に更新され、元には戻せません。データがある場合は `yakan backup` を実行してから、`yakan stop` と `yakan start` を実行してください。',
  };
  return { check: 'schema', level: 'warning', message, advice };
}
