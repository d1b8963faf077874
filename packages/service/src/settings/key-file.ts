import { randomBytes } from 'node:crypto';
import { existsSync, realpathSync } from 'node:fs';
import { plainText, statementLines, withCause, YakanError } from '@yakan/core-model';
import type { KeyFile } from '@yakan/server';
import { readOptionalSettingsFile } from '@yakan/system/files/settings-file.ts';
import { replaceFile } from '@yakan/system/files/state-files.ts';
import type { Home } from '../home/home.ts';
import { MANAGER_SETTINGS } from './parts/manager.ts';
import type { Settings } from './settings.ts';

const KEY_BYTES = 32;
const KEY_LINE = /^[A-Za-z0-9+/]{43}=$/;
const HEADING = "# Yakan's secret keys. They are in no backup, so keep a copy elsewhere. The first encrypts.";

/** One key a line, in Base64. A file that is missing holds none. */
export function keyFileAt(path: string): KeyFile {
  return {
    path,
    read() {
      const bytes = readOptionalSettingsFile(path);
      const text = bytes ? plainText(bytes, (line) => notAKey(path, line)).text : '';
      return [...statementLines(text)].map(({ line, text: key }) => {
        if (!KEY_LINE.test(key)) throw notAKey(path, line);
        return Buffer.from(key, 'base64');
      });
    },
    write(keys) {
      const lines = [HEADING, ...keys.map((key) => key.toString('base64'))];
      try {
        replaceFile(existsSync(path) ? realpathSync(path) : path, `${lines.join('\n')}\n`);
      } catch (error) {
        throw new YakanError(
          'bad-file',
          withCause({ en: `Cannot write ${path}`, ja: `${path} に書き込めません` }, error),
        );
      }
    },
  };
}

export function homeKeyFile(home: Home, { secretKeyFile }: Pick<Settings, 'secretKeyFile'>): KeyFile {
  return keyFileAt(secretKeyFile ?? home.secretKeyFile);
}

/** The home's own file is made when it is first needed. One that a setting names is the user's to make. */
export function ensureKeyFile(home: Home, settings: Pick<Settings, 'secretKeyFile'>): KeyFile {
  const file = homeKeyFile(home, settings);
  if (file.read().length > 0) return file;
  if (settings.secretKeyFile !== undefined) {
    const { name } = MANAGER_SETTINGS.secretKeyFile;
    throw new YakanError(
      'bad-setting',
      {
        en: `${name}: ${file.path} is missing or holds no key.`,
        ja: `${name}: ${file.path} がないか、鍵が書かれていません。`,
      },
      {
        en: 'Put your copy of the key there, or make a new one with `openssl rand -base64 32`.',
        ja: '鍵の控えを置くか、`openssl rand -base64 32` で新しい鍵を作成してください。',
      },
    );
  }
  file.write([randomBytes(KEY_BYTES)]);
  return file;
}

/** A file that has them all is not written, so it may be read-only. */
export function addKeys(file: KeyFile, keys: readonly Buffer[]): void {
  const own = file.read();
  const gained = keys.filter((key) => !own.some((each) => each.equals(key)));
  if (gained.length > 0) file.write([...own, ...gained]);
}

function notAKey(path: string, line: number): YakanError {
  return new YakanError(
    'bad-setting',
    { en: `${path}:${line}: This is not a secret key.`, ja: `${path}:${line}: 鍵ではありません。` },
    {
      en: "A key is 32 bytes in Base64, on a line of its own, as in a home's file secret-key.",
      ja: '鍵は、ホームのファイル secret-key と同じく、32 バイトを Base64 で 1 行に書きます。',
    },
  );
}
