import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { hostname } from 'node:os';
import { delimiter, join } from 'node:path';
import { type Message, pathAndCauseOf, systemErrorCode, YakanError } from '@yakan/core-model';
import { readLine, replaceFile } from '@yakan/system/files/state-files.ts';
import type { Home } from './home.ts';

/** Makes the home's folders, closed to other users. The mode of a home that exists is the user's affair. */
export function prepareHome(home: Home): void {
  checkOwner(home);
  if (home.dir.includes(delimiter)) {
    throw unusableHome(home, {
      en: `"${delimiter}" cannot be part of the PATH of jobs.`,
      ja: `「${delimiter}」を含むパスはジョブの PATH に設定できません。`,
    });
  }
  try {
    for (const dir of [home.runDir, home.logDir, home.spoolDir, home.outputDir, commandsDir(home)]) {
      fs.mkdirSync(dir, { recursive: true, mode: 0o700 });
    }
  } catch (error) {
    throw unusableHome(home, pathAndCauseOf(error));
  }
}

/** Root may look at and stop a user's service. Starting it would leave files that its owner cannot use. */
function checkOwner(home: Home): void {
  const owner = fs.existsSync(home.runDir) ? fs.statSync(home.runDir).uid : undefined;
  if (owner === undefined || owner === process.geteuid?.()) return;
  throw unusableHome(home, {
    en: `it belongs to the user with ID ${owner}.`,
    ja: `ユーザー ID ${owner} のユーザーが所有しています。`,
  });
}

/** A home that cannot be looked into must not pass for one where nothing runs. */
export function checkReadable(home: Home): void {
  try {
    fs.accessSync(home.runDir, fs.constants.R_OK);
  } catch (error) {
    if (systemErrorCode(error) !== 'ENOENT') throw unusableHome(home, pathAndCauseOf(error));
  }
}

function unusableHome(home: Home, cause: Message): YakanError {
  return new YakanError(
    'bad-setting',
    {
      en: `Cannot use ${home.dir} as the home: ${cause.en}`,
      ja: `${home.dir} をホームとして使用できません: ${cause.ja}`,
    },
    {
      en: 'Run the command as the owner of the home, or set YAKAN_HOME to a folder of your own.',
      ja: 'ホームの所有者で実行するか、YAKAN_HOME に自分のフォルダーを設定してください。',
    },
  );
}

export function commandsDir(home: Home): string {
  return join(home.dir, 'bin');
}

/** Tokens last until their files are removed, so a process that is restarted alone still fits the others. */
export function ensureTokens(home: Home): void {
  for (const file of [home.commandTokenFile, home.agentTokenFile]) {
    if (readLine(file) === undefined) replaceFile(file, `${randomBytes(32).toString('base64url')}\n`);
    else fs.chmodSync(file, 0o600);
  }
}

/** The host's name is only for people to know it by. */
export function homeId(home: Home): string {
  const known = readLine(home.idFile);
  if (known !== undefined) return known;
  const id = `${hostname()}-${randomBytes(6).toString('hex')}`;
  replaceFile(home.idFile, `${id}\n`);
  return id;
}

export function readToken(file: string): string {
  const token = readLine(file);
  if (token !== undefined) return token;
  throw new YakanError(
    'not-authenticated',
    { en: `${file} is missing or empty.`, ja: `${file} がないか、空です。` },
    {
      en: 'Run `yakan stop` and `yakan start` to make a new token.',
      ja: '`yakan stop` と `yakan start` を実行して、トークンを作り直してください。',
    },
  );
}
