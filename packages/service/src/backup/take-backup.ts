import { hostname } from 'node:os';
import { YakanError } from '@yakan/core-model';
import { keyIdOf, Secrets } from '@yakan/server';
import { type Database, hasManagers, keepingOutputs, readSnapshot } from '@yakan/store';
import { withLock } from '@yakan/system/locks/lock.ts';
import { hasEmbeddedData } from '../database/embedded-database.ts';
import { type Home, resolveHome } from '../home/home.ts';
import { packageVersion } from '../home/package-root.ts';
import { checkReadable, prepareHome } from '../home/prepare-home.ts';
import { CONTROL_LOCK } from '../home/roles.ts';
import { homeDatabase, needsStart, withConnection, withStartedDatabase } from '../processes/home-database.ts';
import { pidOf } from '../processes/service-status.ts';
import { ensureKeyFile } from '../settings/key-file.ts';
import { readSettings } from '../settings/settings.ts';
import { BACKUP_FORMAT, type Contents, type Header, type Part } from './backup-format.ts';
import { checkingOutput, gatherOutput } from './backup-output.ts';
import { homeFileParts } from './home-files.ts';
import { writeBackup } from './write-backup.ts';

export async function takeBackup(file: string, { output }: { readonly output: boolean }): Promise<Contents> {
  const home = resolveHome(process.env);
  checkReadable(home);
  const database = homeDatabase(home, process.env);
  const save = (db: Database): Promise<Contents> =>
    output ? keepingOutputs(db, () => saveTo(file, db, home, true)) : saveTo(file, db, home, false);
  if (output) await gatherOutput();
  // Without the lock, so that a long backup keeps nobody from restarting the manager.
  if (!needsStart(home, database)) return withConnection(database.url, save);
  if (!hasEmbeddedData(home.databaseDir)) throw nothingStored(home);
  prepareHome(home);
  return withLock(home.runDir, CONTROL_LOCK, () => withStartedDatabase(home, database, save));
}

async function saveTo(file: string, db: Database, home: Home, output: boolean): Promise<Contents> {
  const stopped = pidOf(home, 'manager') === undefined && !(await hasManagers(db));
  const takenAt = new Date().toISOString();
  return readSnapshot(db, async ({ schemaVersion, parts }) => {
    if (schemaVersion === 0) throw nothingStored(home);
    const keyFile = ensureKeyFile(home, readSettings(home, process.env));
    const header: Header = {
      kind: 'yakan-backup',
      format: BACKUP_FORMAT,
      schemaVersion,
      yakanVersion: packageVersion(),
      takenAt,
      host: hostname(),
      home: home.dir,
      stopped,
      key: keyFile.read().map((key) => ({ id: keyIdOf(key), file: keyFile.path }))[0],
    };
    let missingOutputs = 0;
    async function* everything(): AsyncGenerator<Part> {
      yield* output ? checkingOutput(parts, home, () => missingOutputs++) : parts;
      yield* homeFileParts(home, output, new Secrets(keyFile));
    }
    return { ...(await writeBackup(file, header, everything())), missingOutputs };
  });
}

function nothingStored(home: Home): YakanError {
  return new YakanError(
    'wrong-state',
    {
      en: `There is nothing to back up: no service has run on the database of ${home.dir}.`,
      ja: `バックアップするデータがありません。${home.dir} のデータベースでサービスを起動したことがありません。`,
    },
    {
      en: 'Check YAKAN_HOME and YAKAN_DATABASE_URL.',
      ja: 'YAKAN_HOME と YAKAN_DATABASE_URL を確認してください。',
    },
  );
}
