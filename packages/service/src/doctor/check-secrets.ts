import { statSync } from 'node:fs';
import { lockedSecrets, Secrets } from '@yakan/server';
import { type Database, schemaVersion } from '@yakan/store';
import type { Home } from '../home/home.ts';
import { LOCKED_ADVICE, lockedText } from '../secrets/locked-words.ts';
import { passwordsIn, secretFiles } from '../secrets/secret-files.ts';
import { homeKeyFile } from '../settings/key-file.ts';
import type { Settings } from '../settings/settings.ts';
import { type Finding, ok } from './finding.ts';

const READ_BY_GROUP = 0o040;
const READ_BY_OTHERS = 0o004;
/** The first that has the table of actions. */
const ACTIONS_SCHEMA = 7;

/** A file outside the home is often lent to the service through its group. */
export function checkSecretFiles(home: Home, settings: Settings): Finding[] {
  const passwords = passwordsIn(home.configFile);
  const own = [
    ...(passwords.length > 0 ? [home.configFile] : []),
    ...secretFiles(home).filter((file) => file !== home.certificateFile),
    home.secretKeyFile,
  ];
  const named = [settings.secretKeyFile, settings.certificateKeyFile].flatMap((file) => file ?? []);
  const open = [
    ...own.filter((file) => hasMode(file, READ_BY_GROUP | READ_BY_OTHERS)),
    ...named.filter((file) => !own.includes(file) && hasMode(file, READ_BY_OTHERS)),
  ];
  if (open.length === 0)
    return [
      ok(
        'secrets',
        'Other users can read none of its files with secrets.',
        '秘密情報のあるファイルを他のユーザーは読めません。',
      ),
    ];
  return open.map((file) => {
    const what = file === home.configFile ? ` (${passwords.join(', ')})` : '';
    return {
      check: 'secrets',
      level: 'warning',
      message: {
        en: `${file} holds a password or key${what}, and other users may read it.`,
        ja: `${file} にはパスワードまたは鍵${what}がありますが、他のユーザーが読める状態です。`,
      },
      advice: {
        en: `Run \`chmod 600 ${file}\`, and change the secret if others use this host.`,
        ja: `\`chmod 600 ${file}\` を実行し、他の人も使うホストでは秘密情報を変更してください。`,
      },
    };
  });
}

export async function checkStoredSecrets(db: Database, home: Home, settings: Settings): Promise<Finding[]> {
  if ((await schemaVersion(db)) < ACTIONS_SCHEMA) return [];
  const locked = await lockedSecrets(db, new Secrets(homeKeyFile(home, settings)));
  if (locked.length === 0) return [];
  return [{ check: 'secrets', level: 'error', message: lockedText(locked), advice: LOCKED_ADVICE }];
}

function hasMode(file: string, bits: number): boolean {
  return ((statSync(file, { throwIfNoEntry: false })?.mode ?? 0) & bits) !== 0;
}
