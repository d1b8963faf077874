import { shellQuote, statusWord } from '@yakan/core-model';
import type { Api } from '@yakan/server';
import { oneLine } from '@yakan/system/text/one-line.ts';
import { currentLanguage, say } from '../../../terminal/language.ts';
import { formatTable } from '../../../terminal/table.ts';
import { classicTime } from '../../framework/classic-time.ts';
import { planWords } from './plan-change.ts';

type Listing = Api['plans/list']['response'];

const TITLES = [
  { en: 'Changed', ja: '変更日時' },
  { en: 'User', ja: 'ユーザー' },
  { en: 'Unit', ja: 'ユニット' },
  { en: 'ID', ja: '実行ID' },
  { en: 'Date', ja: '実行日' },
  { en: 'Status', ja: '状態' },
  { en: 'Change', ja: '変更内容' },
];

export function changeTable({ changes }: Listing): string[] {
  if (changes.length === 0) return [];
  const rows = changes.map(({ at, user, path, execId, executionDate, status, change }) =>
    [
      classicTime(at),
      user,
      path,
      execId,
      classicTime(executionDate, 'date'),
      statusWord(status, currentLanguage()),
      commandLine(planWords(change)),
    ].map(oneLine),
  );
  return formatTable([TITLES.map(say), ...rows]);
}

/** A script that makes the changes again. What has had its effect is a comment, since it would run a jobnet twice. */
export function changeScript({ service, changes }: Listing): string[] {
  return changes.map(({ path, registrationNumber, pending, change }) => {
    const generation = registrationNumber === null ? [] : ['-B', registrationNumber];
    const line = commandLine(['ajsplan', '-F', service, ...generation, ...planWords(change), path]);
    return pending && change.start?.kind !== 'now' ? line : `# ${oneLine(line)}`;
  });
}

function commandLine(words: readonly string[]): string {
  return words.map((word) => (/^[\w/:.-]+$/.test(word) ? word : shellQuote(word))).join(' ');
}
