import type { Message } from '@yakan/core-model';
import type { Api } from '@yakan/server';
import { oneLine } from '@yakan/system/text/one-line.ts';
import { say } from '../../../terminal/language.ts';

type Result = Api['units/precheck']['response'];
type Item = Result['findings'][number]['item'];

const ITEMS = {
  order: { letter: 'O', label: { en: 'Execution order', ja: '実行順序' } },
  jobnet: { letter: 'M', label: { en: 'Jobnet definition', ja: 'ジョブネット詳細定義' } },
  restriction: { letter: 'C', label: { en: 'Agent restriction', ja: '実行エージェント制限' } },
  empty: { letter: 'P', label: { en: 'Empty job definition', ja: '空ジョブ定義' } },
  agent: { letter: 'H', label: { en: 'Execution agent name', ja: '実行エージェント名' } },
  user: { letter: 'U', label: { en: 'User mapping', ja: 'ユーザーマッピング' } },
  detail: { letter: 'D', label: { en: 'Job definition', ja: 'ジョブ詳細定義' } },
  permission: { letter: 'A', label: { en: 'File permission', ja: 'ファイル権限' } },
} as const satisfies Record<Item, { letter: string; label: Message }>;

type Letter = (typeof ITEMS)[Item]['letter'];

export const ITEM_OPTIONS = Object.fromEntries(
  Object.values(ITEMS).map(({ letter, label }) => [
    letter,
    { about: { en: `Check: ${label.en.toLowerCase()}`, ja: `${label.ja}をチェックします` } },
  ]),
) as Record<Letter, { about: Message }>;

export function itemsOf(options: Readonly<Record<Letter, boolean>>): Item[] {
  const all = Object.keys(ITEMS) as Item[];
  const chosen = all.filter((item) => options[ITEMS[item].letter]);
  return chosen.length > 0 ? chosen : all;
}

interface Check {
  readonly operands: readonly string[];
  readonly items: readonly Item[];
  readonly results: readonly Result[];
  readonly units: number;
  readonly errors: number;
  readonly notChecked: number;
  readonly startedAt: Date;
}

/** The result file: what was asked, a line for each finding, and the totals. */
export async function resultLines({
  operands,
  items,
  results,
  units,
  errors,
  notChecked,
  startedAt,
}: Check): Promise<string[]> {
  const { DateTime } = await import('luxon');
  const localTime = (date: Date): string =>
    DateTime.fromJSDate(date).toFormat('yyyy/MM/dd HH:mm:ss', { locale: 'en-US' });
  const findings = results
    .flatMap((result) => result.findings)
    .map(({ item, path, type, result, host = '', message }) =>
      [
        say(ITEMS[item].label),
        path,
        type,
        result === 'error' ? 'ERROR' : 'NOT CHECKED',
        host,
        say(message),
      ].join(','),
    );
  return [
    `CHECKUNIT=${operands.join(' ')}`,
    `CHECKSERVICE=${[...new Set(results.map(({ service }) => service))].join(' ')}`,
    `CHECKUSER=${results[0]?.user}`,
    `CHECKOPT=${items.map((item) => `-${ITEMS[item].letter}`).join(' ')}`,
    `CHECKSTARTTIME=${localTime(startedAt)}`,
    ...findings,
    `CHECKENDTIME=${localTime(new Date())}`,
    `NUMBER OF CHECKUNITS=${units}, NUMBER OF ERRORS=${errors}, NOT CHECKED=${notChecked}`,
  ].map(oneLine);
}
