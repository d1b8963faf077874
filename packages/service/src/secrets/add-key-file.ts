import { existsSync, readFileSync } from 'node:fs';
import { YakanError } from '@yakan/core-model';
import { keyIdOf, Secrets } from '@yakan/server';
import { resolveHome } from '../home/home.ts';
import { prepareHome } from '../home/prepare-home.ts';
import { decryptFiles } from './secret-files.ts';
import { addKeys, homeKeyFile, keyFileAt } from '../settings/key-file.ts';
import { MANAGER_SETTINGS } from '../settings/parts/manager.ts';
import { readSettings } from '../settings/settings.ts';

interface KeysAdded {
  /** The home's own key file, and the IDs of the keys that it holds. */
  readonly file: string;
  readonly keys: readonly string[];
  readonly opened: readonly string[];
  readonly locked: readonly string[];
}

/** Adds the keys of a file to the home's, and decrypts the restored files that were waiting for them. */
export function addKeysToHome(file: string): KeysAdded {
  const keys = keyFileAt(file).read();
  if (keys.length === 0) {
    throw new YakanError('bad-file', {
      en: `${file} is missing or holds no key.`,
      ja: `${file} がないか、鍵が書かれていません。`,
    });
  }
  const home = resolveHome(process.env);
  prepareHome(home);
  const own = homeKeyFile(home, readSettings(home, process.env));
  addKeys(own, keys);
  const config = existsSync(home.configFile) ? readFileSync(home.configFile, 'latin1').split('\n') : [];
  // The database's URL would lead back to the one that the backup was taken from.
  const isInForce = (name: string): boolean =>
    name !== MANAGER_SETTINGS.databaseUrl.name && !config.some((line) => line.split('=')[0]?.trim() === name);
  const { opened, locked } = decryptFiles(home, home.dir, new Secrets(own), isInForce);
  return { file: own.path, keys: own.read().map(keyIdOf), opened, locked };
}
