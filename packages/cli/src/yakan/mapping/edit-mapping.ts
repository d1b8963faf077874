import { YakanError } from '@yakan/core-model';
import {
  badMappingName,
  formatMapping,
  type MappingFile,
  mappingKey,
  parseMappingFile,
  type UserMapping,
} from '@yakan/protocol/agent/user-mapping.ts';
import { resolveHome } from '@yakan/service/home/home.ts';
import { prepareHome } from '@yakan/service/home/prepare-home.ts';
import { readOptionalSettingsFile } from '@yakan/system/files/settings-file.ts';
import { replaceFile } from '@yakan/system/files/state-files.ts';
import { withLock } from '@yakan/system/locks/lock.ts';
import { say } from '../../terminal/language.ts';
import { printJson, printLines } from '../../terminal/output.ts';
import { formatTable } from '../../terminal/table.ts';

const HEADINGS = [
  { en: 'JP1 USER', ja: 'JP1 ユーザー' },
  { en: 'SERVER HOST', ja: 'サーバホスト' },
  { en: 'OS USERS', ja: 'OS ユーザー' },
];

export async function addMapping(
  user: string,
  osUsers: string,
  { host, replace }: { readonly host: string; readonly replace?: boolean },
): Promise<void> {
  const [primary = '', ...others] = osUsers.split(',');
  const mapping: UserMapping = { user, host, osUsers: [primary, ...others] };
  const bad = badMappingName(mapping);
  if (bad !== undefined) {
    throw new YakanError('bad-argument', {
      en: `${JSON.stringify(bad)} cannot be a name in a user mapping.`,
      ja: `${JSON.stringify(bad)} はユーザーマッピングの名前に使用できません。`,
    });
  }
  await editLine(mapping, (old) => {
    if (old === undefined || replace || formatMapping(old) === formatMapping(mapping)) {
      return [formatMapping(mapping)];
    }
    throw new YakanError(
      'wrong-state',
      {
        en: `There is a mapping already: ${formatMapping(old)}`,
        ja: `すでにマッピングがあります: ${formatMapping(old)}`,
      },
      { en: 'Add --replace to change it.', ja: '変更するには --replace を指定してください。' },
    );
  });
}

export function removeMapping(user: string, host: string): Promise<void> {
  return editLine({ user, host }, (old) => {
    if (old !== undefined) return [];
    throw new YakanError(
      'bad-argument',
      { en: `There is no mapping for ${user}:${host}.`, ja: `${user}:${host} のマッピングはありません。` },
      { en: 'See `yakan mapping list`.', ja: '`yakan mapping list` で確認してください。' },
    );
  });
}

export function listMappings(json: boolean): void {
  const mappings = readLines(resolveHome(process.env).mappingFile).flatMap(({ mapping }) => mapping ?? []);
  const rows = mappings.map(({ user, host, osUsers }) => [user, host, osUsers.join(',')]);
  if (json) printJson({ mappings });
  else printLines(formatTable([HEADINGS.map(say), ...rows]));
}

/** Puts other lines in place of the mapping's own, or at the end. Comments and order stay. */
async function editLine(
  wanted: Pick<UserMapping, 'user' | 'host'>,
  linesFor: (old: UserMapping | undefined) => string[],
): Promise<void> {
  const home = resolveHome(process.env);
  prepareHome(home);
  await withLock(home.runDir, 'mapping', () => {
    const lines = readLines(home.mappingFile);
    const at = lines.findIndex(({ mapping }) => mapping && mappingKey(mapping) === mappingKey(wanted));
    const texts = lines.map(({ text }) => text);
    texts.splice(at < 0 ? texts.length : at, 1, ...linesFor(lines[at]?.mapping));
    replaceFile(home.mappingFile, texts.map((text) => `${text}\n`).join(''));
    return Promise.resolve();
  });
}

function readLines(file: string): MappingFile {
  const bytes = readOptionalSettingsFile(file, 'bad-file');
  return bytes ? parseMappingFile(bytes, file) : [];
}
