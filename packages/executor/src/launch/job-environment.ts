import { hostname } from 'node:os';
import { basename } from 'node:path';
import { plainText, requireRegularFile, statementLines, TEXT_FILE_LIMITS } from '@yakan/core-model';
import type { ProcessTask } from '@yakan/protocol/agent/protocol.ts';
import { isMailSecret } from '@yakan/protocol/mail/mail-settings.ts';
import { lineFault, systemError, withFile } from '../failure.ts';
import { readStart, type Files } from '../files/files.ts';
import type { Account } from './account.ts';

export type Environment = ReadonlyMap<string, string>;

const SERVICE_SECRETS = ['YAKAN_TOKEN', 'YAKAN_DATABASE_URL'];
/** The supervisor's `cd` sets them for each job. */
const FOLDER_VARIABLES = ['PWD', 'OLDPWD'];
const DEFAULT_PATH = '/usr/local/bin:/usr/bin:/bin';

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
    const limit = TEXT_FILE_LIMITS.environmentBytes;
    requireRegularFile(file.kind === 'file', file.size, limit);
    return parseEnvironmentFile(plainText(await readStart(files, path, limit), lineFault).text);
  });
}

/** A value runs to the end of its line as it stands: quotes stay, and nothing is expanded. */
function parseEnvironmentFile(text: string): [string, string][] {
  return statementLines(text).map(({ line, written }) => {
    const [, name, value] = /^\s*([^\s=]+)=(.*)$/s.exec(written) ?? [];
    if (name !== undefined && value !== undefined) return [name, value];
    throw lineFault(line, {
      en: 'it is not of the form NAME=value, with no blank before the =',
      ja: '「変数名=値」の形式ではありません（= の前に空白は置けません）',
    });
  });
}
