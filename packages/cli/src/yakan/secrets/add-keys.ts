import { existsSync, readFileSync } from 'node:fs';
import { type Message, YakanError } from '@yakan/core-model';
import { keyIdOf, Secrets } from '@yakan/server';
import { resolveHome } from '@yakan/service/home/home.ts';
import { prepareHome } from '@yakan/service/home/prepare-home.ts';
import { decryptFiles } from '@yakan/service/secrets/secret-files.ts';
import { addKeys, homeKeyFile, keyFileAt } from '@yakan/service/settings/key-file.ts';
import { MANAGER_SETTINGS } from '@yakan/service/settings/parts/manager.ts';
import { readSettings } from '@yakan/service/settings/settings.ts';
import { say } from '../../terminal/language.ts';
import { printJson, printLines } from '../../terminal/output.ts';

export function addKeyFile(file: string, json = false): void {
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
  const ids = own.read().map(keyIdOf);
  if (json) return printJson({ file: own.path, keys: ids, opened, locked });
  const lines: Message[] = [
    { en: `${own.path} holds the keys ${ids.join(', ')}.`, ja: `${own.path} にある鍵: ${ids.join(', ')}` },
  ];
  if (opened.length > 0) {
    lines.push({
      en: `Decrypted: ${opened.join(', ')}. The service reads these when it starts.`,
      ja: `復号しました: ${opened.join(', ')}。サービスの起動時に読み込まれます。`,
    });
  }
  if (locked.length > 0) {
    lines.push({
      en: `Still encrypted, with another key: ${locked.join(', ')}.`,
      ja: `別の鍵で暗号化されたままです: ${locked.join(', ')}`,
    });
  }
  printLines(lines.map(say));
}
