import { hostname } from 'node:os';
import { basename } from 'node:path';
import { decodeText, INVALID_BYTES, isMailSecret, YakanError, type ProcessTask } from '@yakan/core-model';
import { systemError, withFile } from '../failure.ts';
import type { Account } from './account.ts';
import { readStart, type Files } from './user/files.ts';

export type Environment = ReadonlyMap<string, string>;

const SERVICE_SECRETS = ['YAKAN_TOKEN', 'YAKAN_DATABASE_URL'];
/** The supervisor's `cd` sets them for each job. */
const FOLDER_VARIABLES = ['PWD', 'OLDPWD'];
const DEFAULT_PATH = '/usr/local/bin:/usr/bin:/bin';
const ENVIRONMENT_FILE_LIMIT_BYTES = 1024 * 1024;

/** What all jobs have in common. */
export function inheritedEnvironment(
  base: Readonly<Record<string, string | undefined>>,
  account: Account,
): Environment {
  const environment = new Map(
    Object.entries({ PATH: DEFAULT_PATH, USER: account.name, LOGNAME: account.name }),
  );
  for (const [name, value] of Object.entries(base))
    if (value !== undefined && !isMailSecret(name)) environment.set(name, value);
  for (const name of [...SERVICE_SECRETS, ...FOLDER_VARIABLES]) environment.delete(name);
  return environment.set('HOME', account.home);
}

/** What tells a job of another user who it is. */
export function accountVariables({ name, home, loginShell, identity }: Account): [string, string][] {
  return identity ? Object.entries({ HOME: home, USER: name, LOGNAME: name, SHELL: loginShell }) : [];
}

/** JP1's own variables: the agent's, and then the manager's. */
export function jobVariables(task: ProcessTask, script: string | undefined): [string, string][] {
  return Object.entries({
    JP1JobName: basename(script ?? task.variables.AJSJOBNAME ?? ''),
    JP1UNCName: hostname(),
    JP1Priority: String(task.priority),
    ...task.variables,
  });
}

export function readEnvironmentFile(files: Files, path: string): Promise<[string, string][]> {
  return withFile('ev', path, async () => {
    if (path === '/dev/null') return [];
    const file = await files.stat(path);
    if (file.kind === 'folder') throw systemError('EISDIR');
    if (file.kind !== 'file' || file.size > ENVIRONMENT_FILE_LIMIT_BYTES) {
      throw new YakanError('limit-exceeded', {
        en: 'it must be a regular file of at most 1 MiB',
        ja: '1 MiB 以下の通常ファイルを指定してください',
      });
    }
    const { text, invalidAt } = decodeText(await readStart(files, path, ENVIRONMENT_FILE_LIMIT_BYTES));
    if (invalidAt === undefined) return parseEnvironmentFile(text);
    throw new YakanError('bad-file', {
      en: `line ${invalidAt.line}: ${INVALID_BYTES.en}`,
      ja: `${invalidAt.line} 行目: ${INVALID_BYTES.ja}`,
    });
  });
}

/** A value runs to the end of its line as it stands: quotes stay, and nothing is expanded. */
function parseEnvironmentFile(text: string): [string, string][] {
  return text.split(/\r?\n/).flatMap((line, index): [string, string][] => {
    if (/^\s*(#|$)/.test(line)) return [];
    const [, name, value] = /^([^\s=\0]+)=([^\0]*)$/.exec(line) ?? [];
    if (name !== undefined && value !== undefined) return [[name, value]];
    // The line itself is not shown, since such files hold passwords.
    throw new YakanError('bad-file', {
      en: `line ${index + 1} is not of the form NAME=value`,
      ja: `${index + 1} 行目が「変数名=値」の形式ではありません`,
    });
  });
}
