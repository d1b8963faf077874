import { type Message, plainText, splitLines, statementLines, verbatim, YakanError } from '@yakan/core-model';
import { type MailAccount, mailProfileKey } from '@yakan/protocol/mail/mail-settings.ts';
import { readOptionalSettingsFile } from '@yakan/system/files/settings-file.ts';
import type { Setting, ValuesOf } from '@yakan/system/settings/setting.ts';
import type { Environment, Home } from '../home/home.ts';
import { settingTable } from './setting-table.ts';

/** `YAKAN_VAR_DATA=/data` gives `$DATA$` its value in the jobs of this home's agent. */
const VARIABLE_PREFIX = 'YAKAN_VAR_';

export type Settings = ValuesOf<ReturnType<typeof settingTable>> & {
  readonly variables: Readonly<Record<string, string>>;
  readonly mailProfiles?: Readonly<Record<string, MailAccount>>;
};

interface Entry {
  readonly text: string;
  readonly place: Message;
  /** In the `config` file. */
  readonly line?: number;
}

/** The environment outranks the home's `config` file. An empty value counts as none. */
export function readSettings(home: Home, env: Environment): Settings {
  const entries = new Map([...configEntries(home.configFile), ...environmentEntries(env)]);
  const values = Object.entries<Setting>(settingTable()).map(([key, setting]) => [
    key,
    valueOf(setting, entries.get(setting.name)),
  ]);
  const variables = [...entries]
    .filter(([name]) => isVariable(name))
    .map(([name, { text }]) => [name.slice(VARIABLE_PREFIX.length), text] as const);
  return {
    ...Object.fromEntries(values),
    variables: Object.fromEntries(variables),
    mailProfiles: mailProfilesOf(entries),
  } as Settings;
}

/** The lines of the home's `config` file, as they are written. */
export function writtenSettings(home: Home): { name: string; text: string; isSecret: boolean }[] {
  const table = Object.values<Setting>(settingTable());
  return [...configEntries(home.configFile)].map(([name, { text }]) => {
    const setting = table.find((each) => each.name === name) ?? profileSetting(name)?.setting;
    // A site's variable may hold anything.
    return { name, text, isSecret: setting === undefined || setting.secret === true };
  });
}

/** The text of the `config` file with these settings changed or added. All else in it stays. */
export function configWith(home: Home, changes: ReadonlyMap<string, string>): string {
  const entries = configEntries(home.configFile);
  const source = readConfig(home.configFile);
  const lines = source === '' ? [] : splitLines(source.trimEnd());
  for (const [name, text] of changes)
    lines[(entries.get(name)?.line ?? lines.length + 1) - 1] = `${name}=${text}`;
  return `${lines.join('\n')}\n`;
}

function mailProfilesOf(entries: ReadonlyMap<string, Entry>): Settings['mailProfiles'] {
  let profiles: Settings['mailProfiles'];
  for (const [name, entry] of entries) {
    const found = profileSetting(name);
    if (found === undefined || entry.text === '') continue;
    const { key, setting, profile } = found;
    profiles = { ...profiles, [profile]: { ...profiles?.[profile], [key]: valueOf(setting, entry) } };
  }
  return profiles;
}

function profileSetting(name: string): { key: string; setting: Setting; profile: string } | undefined {
  // With `_NAME` after it, each is a setting of the mail profile `NAME`.
  const { smtp, from, imap } = settingTable();
  for (const [key, setting] of Object.entries({ smtp, from, imap })) {
    const profile = name.startsWith(`${setting.name}_`) ? name.slice(setting.name.length + 1) : '';
    if (profile !== '') return { key, setting: { ...setting, name }, profile: mailProfileKey(profile) };
  }
  return undefined;
}

function valueOf(setting: Setting, entry: Entry | undefined): unknown {
  if (entry === undefined || entry.text === '') return setting.fallback;
  const value = setting.parse(entry.text);
  if (value !== undefined) return value;
  const shown = setting.secret ? setting.name : `${setting.name}=${entry.text}`;
  throw badSetting(
    entry.place,
    { en: `${shown} is not valid.`, ja: `${shown} の値が正しくありません。` },
    { en: `Give ${setting.expected.en}.`, ja: `指定できる値: ${setting.expected.ja}` },
  );
}

function environmentEntries(env: Environment): [string, Entry][] {
  const place = { en: 'Environment', ja: '環境変数' };
  return Object.entries(env).flatMap(([name, text]) => (text ? [[name, { text, place }]] : []));
}

function configEntries(file: string): Map<string, Entry> {
  const entries = new Map<string, Entry>();
  for (const statement of statementLines(readConfig(file))) {
    const place = verbatim(`${file}:${statement.line}`);
    const [, name, text] = /^([^\s=]+)\s*=\s*(.*)$/s.exec(statement.text) ?? [];
    if (name === undefined || text === undefined) {
      throw badSetting(place, { en: 'Expected NAME=value.', ja: '「名前=値」の形式で書いてください。' });
    }
    checkName(name, place);
    if (entries.has(name)) {
      throw badSetting(place, { en: `${name} is set twice.`, ja: `${name} が重複しています。` });
    }
    entries.set(name, { text: text.replace(/^(["'])(.*)\1$/s, '$2'), place, line: statement.line });
  }
  return entries;
}

function checkName(name: string, place: Message): void {
  const names = Object.values(settingTable()).map((setting) => setting.name);
  if (names.includes(name) || isVariable(name) || profileSetting(name)) return;
  const known = [...names, `${VARIABLE_PREFIX}<NAME>`].join(', ');
  throw badSetting(
    place,
    { en: `${name} is not a setting of this file.`, ja: `${name} はこのファイルの設定項目ではありません。` },
    { en: `The settings are ${known}.`, ja: `設定項目: ${known}` },
  );
}

function isVariable(name: string): boolean {
  return name.startsWith(VARIABLE_PREFIX) && name !== VARIABLE_PREFIX;
}

function readConfig(file: string): string {
  const bytes = readOptionalSettingsFile(file);
  return bytes ? plainText(bytes, (line, cause) => badSetting(verbatim(`${file}:${line}`), cause)).text : '';
}

function badSetting(place: Message, fault: Message, hint?: Message): YakanError {
  const text = { en: `${place.en}: ${fault.en}`, ja: `${place.ja}: ${fault.ja}` };
  return new YakanError('bad-setting', text, hint);
}
