import { readFileSync, type Stats, statSync } from 'node:fs';
import {
  causeOf,
  type Jp1User,
  type Message,
  requireRegularFile,
  TEXT_FILE_LIMITS,
  YakanError,
} from '@yakan/core-model';
import { findMapping, type MappingFile, parseMappingFile } from '@yakan/protocol/agent/user-mapping.ts';
import { lookUpAccount, type Account } from '../account.ts';

const ROOT = 0;
const WRITABLE_BY_OTHERS = 0o022;

export interface UserPolicy {
  /** The agent's own. */
  readonly account: Account;
  readonly mappingFile: string;
  readonly isLocal: boolean;
}

/** The account that a job runs under. Throws the reason if it may not run here. */
export async function chooseAccount(policy: UserPolicy, user: Jp1User, asked = ''): Promise<Account> {
  const own = policy.account;
  const name = allowedName(policy, user, asked);
  if (name === own.name) return own;
  const account = await lookUpAccount(name);
  if (account?.identity.uid === own.uid) return own;

  const key = asked === '' ? '' : 'un: ';
  if (account === undefined) {
    throw refusal(key, {
      en: `the OS user ${name} does not exist on this host`,
      ja: `OS ユーザー ${name} はこのホストに存在しません`,
    });
  }
  if (own.uid === ROOT) return account;
  throw refusal(key, {
    en: `cannot run the job as ${name}: the agent runs as ${own.name}, and only root can change user`,
    ja: `ユーザー ${name} では実行できません: エージェントは ${own.name} で動作しており、ユーザーを切り替えられるのは root だけです`,
  });
}

function allowedName({ account, mappingFile, isLocal }: UserPolicy, user: Jp1User, asked: string): string {
  const file = readMappingFile(mappingFile, account);
  const osUsers = file && findMapping(file, user.name, user.host)?.osUsers;
  if (osUsers !== undefined) {
    if (asked === '' || osUsers.includes(asked)) return asked || osUsers[0];
    throw refusal('un: ', {
      en: `the JP1 user ${user.name} is mapped to ${osUsers.join(', ')}, and not to ${asked}`,
      ja: `JP1 ユーザー ${user.name} のマッピング先は ${osUsers.join('、')} で、${asked} は含まれていません`,
    });
  }

  // The owner of the local agent's home is the agent's user already. On another host, that must be granted.
  const name = asked || account.name;
  if (user.isServiceOwner && (isLocal || (account.uid !== ROOT && name === account.name))) return name;
  const command = `yakan mapping add ${user.name} ${asked || 'OS-USER'}`;
  throw refusal('', {
    en: `the JP1 user ${user.name} of the host ${user.host} has no user mapping on this agent. On the agent's host, run: ${command}`,
    ja: `ホスト ${user.host} の JP1 ユーザー ${user.name} のユーザーマッピングがこのエージェントにありません。エージェントのホストで実行してください: ${command}`,
  });
}

/** It is read for every launch, so an edit needs no restart. */
function readMappingFile(path: string, own: Account): MappingFile | undefined {
  try {
    const file = statSync(path, { throwIfNoEntry: false });
    if (file === undefined) return undefined;
    if ((file.mode & WRITABLE_BY_OTHERS) !== 0 || ![ROOT, process.geteuid?.()].includes(file.uid)) {
      throw refusal(`${path}: `, {
        en: `other users can change it. Give it to ${own.name}, with mode 600`,
        ja: `他のユーザーが変更できます。所有者を ${own.name}、モードを 600 にしてください`,
      });
    }
    return parseMappingFile(bytesOf(path, file), path);
  } catch (error) {
    const cause = causeOf(error);
    const place = error instanceof YakanError ? '' : `${path}: `;
    throw refusal('', {
      en: `cannot use the user mapping: ${place}${cause.en}`,
      ja: `ユーザーマッピングを使用できません: ${place}${cause.ja}`,
    });
  }
}

function bytesOf(path: string, file: Stats): Buffer {
  try {
    requireRegularFile(file.isFile(), file.size, TEXT_FILE_LIMITS.settingsBytes);
    return readFileSync(path);
  } catch (error) {
    throw refusal(`${path}: `, causeOf(error));
  }
}

function refusal(place: string, { en, ja }: Message): YakanError {
  return new YakanError('bad-setting', { en: place + en, ja: place + ja });
}
