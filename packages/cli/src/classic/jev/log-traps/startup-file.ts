import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import {
  asYakanError,
  legacyEncodingOf,
  type LogTrap,
  type Message,
  statementLines,
  YakanError,
} from '@yakan/core-model';
import { faultsError } from '@yakan/events';
import { defineCommand, type OptionValues } from '../../../arguments/declaration.ts';
import { parseArguments } from '../../../arguments/parse-arguments.ts';
import { shellWords } from '../../../arguments/shell-words.ts';
import { readTrapText, TRAP_NAME, TRAP_OPTIONS, trapOf, type TrapSite } from './trap-options.ts';

const LINE =
  /^(?=.*:)(?:START_OPT\s*=\s*(\{SKIP\})?|START_OPT(_CLS)\s*=\s*(?:\((\d\d?)\))?)\s*(?:<([^>]*)>)?([^:]*):(.*)$/s;

/** A file with more is some other file, and each costs time and a line of the agent's log. */
const MOST_FAULTS = 1000;

const MOST_JP1_ENTRIES = 200;
const JP1_FOLDER = '/opt/jp1base/command';

const NO_WORDS = { en: '', ja: '' };
const OPTIONS = defineCommand({
  name: 'jevlogstart',
  group: 'events',
  summary: NO_WORDS,
  options: TRAP_OPTIONS,
  operands: { name: 'log-file', about: NO_WORDS, count: 'any', kind: 'file' },
  examples: [],
  run: () => Promise.resolve(),
});

export interface StartupFile {
  /** `cluster` is absent for those that start with the agent. */
  readonly entries: readonly { readonly cluster?: number; readonly trap: LogTrap }[];
  readonly faults: readonly YakanError[];
}

/** Reads `jevlog_start.conf` of the home, with the action files that it names. A faulty line spoils no other. */
export function readStartupFile(site: Omit<TrapSite, 'folder'>): StartupFile {
  const file = join(site.home.dir, 'jevlog_start.conf');
  const byName = new Map<string, StartupFile['entries'][number]>();
  const faults: YakanError[] = [];
  let entries = 0;
  let source = '';
  try {
    if (existsSync(file)) source = readTrapText(file, site.encoding);
  } catch (error) {
    faults.push(asYakanError(error));
  }
  for (const { line, text } of statementLines(source)) {
    if (faults.length >= MOST_FAULTS) {
      faults.push(faultsError([{ file, line, message: TOO_MANY_FAULTS }]));
      break;
    }
    try {
      const [, skip, isCluster, cluster = '0', locale, written = '', words = ''] = LINE.exec(text) ?? [];
      if (++entries === MOST_JP1_ENTRIES + 1)
        site.warn(faultsError([{ file, line, message: BEYOND_JP1 }]).text);
      if (skip) continue;
      const name = TRAP_NAME.parse(written.trim());
      const parsed = parseArguments(OPTIONS, shellWords(words.trim()));
      if (name === undefined || parsed === 'help') throw badLine(FORM);
      if (byName.has(name)) {
        throw badLine({
          en: `the name ${name} is on an earlier line`,
          ja: `監視名 ${name} は前の行で定義済みです`,
        });
      }
      const encoding = locale === undefined ? site.encoding : legacyEncodingOf({ LANG: locale });
      const given = parsed.options as OptionValues<typeof TRAP_OPTIONS>;
      const fullPath = (path: string): string => locate(path, site.home.dir);
      const options = { ...given, a: name, f: given.f && fullPath(given.f) };
      const trap = trapOf(options, parsed.operands.map(fullPath), {
        ...site,
        folder: site.home.dir,
        encoding,
      });
      byName.set(name, { trap, cluster: isCluster ? Number(cluster) : undefined });
    } catch (error) {
      faults.push(faultsError([{ file, line, message: asYakanError(error).text }]));
    }
  }
  return { entries: [...byName.values()], faults };
}

/** A relative path starts from the home, unless it leads somewhere only from the folder that JP1 starts it from. */
function locate(path: string, home: string): string {
  const [own, jp1] = [resolve(home, path), resolve(JP1_FOLDER, path)];
  if (existsSync(own)) return own;
  return existsSync(jp1) || (!existsSync(dirname(own)) && existsSync(dirname(jp1))) ? jp1 : own;
}

const BEYOND_JP1: Message = {
  en: `JP1 ignores entries after the ${MOST_JP1_ENTRIES}th, and Yakan starts them. Mark those that should stay off with {SKIP}`,
  ja: `JP1 は ${MOST_JP1_ENTRIES} 件を超える定義を無視しますが、Yakan は起動します。起動しない定義には {SKIP} を付けてください`,
};

const FORM: Message = {
  en: `expected START_OPT=[{SKIP}][<LANG>]name:options or START_OPT_CLS=[(ID)][<LANG>]name:options, with a name of ${TRAP_NAME.expected.en}`,
  ja: `START_OPT=[{SKIP}][<LANG>]監視名:オプション または START_OPT_CLS=[(ID)][<LANG>]監視名:オプション の形式で指定してください。監視名は${TRAP_NAME.expected.ja} です`,
};

const TOO_MANY_FAULTS: Message = {
  en: `after ${MOST_FAULTS} faulty lines, this line and the rest are not read`,
  ja: `不正な行が ${MOST_FAULTS} 行に達したため、この行以降は読み込みません`,
};

function badLine(text: Message): YakanError {
  return new YakanError('bad-file', text);
}
