import { statSync } from 'node:fs';
import { hostname } from 'node:os';
import { instant, type Message, YakanError } from '@yakan/core-model';
import {
  type Suppressed,
  suppressRestored,
  type KeyFile,
  keyIdOf,
  lockedSecrets,
  Secrets,
} from '@yakan/server';
import { type Database, latestSchemaVersion, loadHomes, loadSnapshot, type SnapshotPart } from '@yakan/store';
import { lockHolders, withLock } from '@yakan/system/locks/lock.ts';
import { userName } from '../client/client.ts';
import { type Home, resolveHome } from '../home/home.ts';
import { migrationsDir } from '../home/package-root.ts';
import { prepareHome } from '../home/prepare-home.ts';
import { CONTROL_LOCK, databaseKindFile, SERVE_LOCK } from '../home/roles.ts';
import { homeDatabase, withStartedDatabase } from '../processes/home-database.ts';
import { addKeys, homeKeyFile, keyFileAt } from '../settings/key-file.ts';
import { readSettings } from '../settings/settings.ts';
import { type Contents, countPart, type Header } from './backup-format.ts';
import { readBackup } from './read-backup.ts';
import { StagedFiles } from './staged-files.ts';

export interface RestoreOptions {
  readonly replace?: boolean;
  readonly resume?: boolean;
}

export interface Restored extends Contents, Suppressed {
  readonly resumed: boolean;
  /** The backup's versions of settings files that the home already had. */
  readonly setAside: readonly string[];
  /** The files, settings and webhooks that stay encrypted, since the home lacks their key. */
  readonly locked: readonly string[];
  /** The external database is named only by the environment of this command. */
  readonly urlIsUnsaved: boolean;
}

/** Reads the whole file, and throws unless this program can restore it. */
export async function checkBackup(file: string): Promise<Contents> {
  let contents: Contents | undefined;
  for await (const record of readBackup(file, await latestSchemaVersion(migrationsDir()))) {
    if (record.kind === 'yakan-backup') contents = { header: record, rows: 0, files: 0 };
    else if (contents) countPart(contents, record);
  }
  if (!contents) throw new Error(`${file} was read without its header.`);
  return contents;
}

export async function restoreBackup(file: string, options: RestoreOptions): Promise<Restored> {
  const home = resolveHome(process.env);
  const contents = await checkBackup(file);
  const obstacle = options.resume ? whyNotResumable(contents.header, home) : undefined;
  if (obstacle) throw notResumable(obstacle);
  prepareHome(home);
  return withLock(home.runDir, CONTROL_LOCK, async () => {
    if ([SERVE_LOCK, 'manager', 'agent'].some((name) => lockHolders(home.runDir, name).length > 0))
      throw serviceIsRunning(home);
    const database = homeDatabase(home, process.env);
    const urlIsUnsaved = !database.embedded && readSettings(home, {}).databaseUrl !== database.url;
    const loaded = await withStartedDatabase(home, database, (db) =>
      load(db, home, file, contents.header, options),
    );
    return { ...contents, ...loaded, resumed: options.resume ?? false, urlIsUnsaved };
  });
}

async function load(
  db: Database,
  home: Home,
  file: string,
  header: Header,
  { replace = false, resume = false }: RestoreOptions,
): Promise<Suppressed & Pick<Restored, 'setAside' | 'locked'>> {
  const { schemaVersion, takenAt } = header;
  const staged = new StagedFiles(home);
  async function* parts(): AsyncGenerator<SnapshotPart> {
    for await (const record of readBackup(file, schemaVersion)) {
      if (record.kind === 'file' || record.kind === 'bytes') staged.take(record);
      else if (record.kind !== 'yakan-backup') yield record;
    }
  }
  async function finish(tx: Database): Promise<Suppressed & Pick<Restored, 'setAside' | 'locked'>> {
    const suppressed = await suppressRestored(tx, {
      takenAt: instant(Date.parse(takenAt)),
      now: instant(Date.now()),
      user: userName(process.env),
      resume,
    });
    if (resume && (await loadHomes(tx, suppressed.services)).length > 1) throw hasOtherHomes();
    const keyFile = homeKeyFile(home, readSettings(home, process.env));
    addKeys(keyFile, keysLeftHere(header));
    const secrets = new Secrets(keyFile);
    const locked = [
      ...staged.decrypt(secrets),
      ...(await lockedSecrets(tx, secrets)).map(({ name }) => name),
    ];
    // Before the commit: files without their database do no harm, and the restore can be run again.
    return { ...suppressed, locked, setAside: await staged.install() };
  }
  try {
    return await loadSnapshot(
      db,
      { schemaVersion, parts: parts() },
      { migrationsDir: migrationsDir(), replace, finish },
    );
  } finally {
    staged.discard();
  }
}

/** On the host where the backup was taken, its key may still be where it was. */
function keysLeftHere({ host, key }: Header): ReturnType<KeyFile['read']> {
  if (!key || host !== hostname()) return [];
  try {
    const keys = keyFileAt(key.file).read();
    return keys.map(keyIdOf).includes(key.id) ? keys : [];
  } catch (error) {
    // It is another user's, or no key any more. The restore then says what stays encrypted.
    if (error instanceof YakanError) return [];
    throw error;
  }
}

function notResumable(obstacle: Message): YakanError {
  return new YakanError(
    'wrong-state',
    { en: `--resume is not possible: ${obstacle.en}.`, ja: `--resume は指定できません: ${obstacle.ja}。` },
    {
      en: 'Run `yakan stop` and take the backup again, or restore without --resume.',
      ja: '`yakan stop` の後でバックアップを取り直すか、--resume を付けずにリストアしてください。',
    },
  );
}

function whyNotResumable({ stopped, host, home: dir, takenAt }: Header, home: Home): Message | undefined {
  if (!stopped)
    return {
      en: 'a manager was running when the backup was taken',
      ja: 'マネージャーの動作中に取得したバックアップです',
    };
  // Each manager writes this file as it starts.
  const lastStart = statSync(databaseKindFile(home), { throwIfNoEntry: false })?.mtimeMs;
  // Only the home's own spool can tell which of the dispatched jobs have started.
  if (host !== hostname() || dir !== home.dir || lastStart === undefined)
    return {
      en: `the backup is of another home, ${host}:${dir}`,
      ja: `別のホーム（${host}:${dir}）のバックアップです`,
    };
  if (lastStart > Date.parse(takenAt))
    return {
      en: 'a manager has started since the backup',
      ja: 'バックアップの後でマネージャーが起動しています',
    };
  return undefined;
}

/** Nothing here can tell whether another home's manager has run jobs since the backup. */
function hasOtherHomes(): YakanError {
  return new YakanError(
    'wrong-state',
    {
      en: '--resume is not possible: managers of other homes have used this data, and may have run jobs since the backup.',
      ja: '--resume は指定できません: 他のホームのマネージャーもこのデータを使用しており、バックアップ後にジョブを実行した可能性があります。',
    },
    { en: 'Restore without --resume.', ja: '--resume を付けずにリストアしてください。' },
  );
}

function serviceIsRunning(home: Home): YakanError {
  return new YakanError(
    'wrong-state',
    {
      en: `The service of ${home.dir} is running, so nothing was restored.`,
      ja: `${home.dir} のサービスが動作しているため、リストアしませんでした。`,
    },
    { en: 'Run `yakan stop` first.', ja: '先に `yakan stop` を実行してください。' },
  );
}
