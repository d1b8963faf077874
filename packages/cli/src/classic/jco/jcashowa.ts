import type { Api } from '@yakan/server';
import { oneLine } from '@yakan/system/text/one-line.ts';
import { defineCommand, type ValueType } from '../../arguments/declaration.ts';
import { requireOwnHost } from '../../arguments/own-host.ts';
import { MANAGER_HOST } from '../../arguments/shared-options.ts';
import { say } from '../../terminal/language.ts';
import { printLines } from '../../terminal/output.ts';
import { classicTime } from '../framework/classic-time.ts';
import { type ActionPeriod, parseActionPeriod } from './action-period.ts';

type Page = Api['actions/results']['response'];

const RESULTS_A_REQUEST = 1000;

const PERIOD: ValueType<ActionPeriod> = {
  name: '[MM/dd/hh:mm][,[MM/dd/hh:mm]]',
  expected: {
    en: 'MM/dd/hh:mm, MM/dd/hh, MM/dd, dd/hh:mm, dd or hh:mm, or two of them with a comma between',
    ja: 'MM/dd/hh:mm、MM/dd/hh、MM/dd、dd/hh:mm、dd、hh:mm のどれか、またはコンマで区切った開始と終了',
  },
  parse: (text) => parseActionPeriod(text, new Date()),
  commaSeparated: true,
};

export default defineCommand({
  name: 'jcashowa',
  group: 'im',
  summary: { en: 'List the results of automated actions', ja: '自動アクションの実行結果を表示します' },
  notes: [
    {
      en: "The layout is Yakan's own. `yakan actions results` has more filters, and JSON.",
      ja: '出力形式は Yakan 独自のものです。絞り込みと JSON 出力には `yakan actions results` を使います。',
    },
  ],
  options: {
    d: { value: PERIOD, about: { en: 'Only those of this period', ja: 'この期間の結果だけを表示します' } },
    h: MANAGER_HOST,
  },
  examples: [
    {
      line: 'jcashowa -d 05/01/22:00,05/02/06:00',
      about: { en: 'The actions of one night', ja: '一晩のアクションを表示' },
    },
  ],
  async run({ options, client }) {
    requireOwnHost(options.h, '-h', process.env);
    const pages: Page['results'][] = [];
    let before: number | null | undefined;
    while (before !== null) {
      const page: Page = await client.call('actions/results', {
        ...options.d,
        before,
        limit: RESULTS_A_REQUEST,
      });
      pages.unshift(page.results);
      before = page.earlier;
    }
    for (const results of pages) printLines(results.flatMap(linesOf).map(oneLine));
  },
});

function linesOf({
  id,
  name,
  type,
  target,
  user,
  status,
  code,
  reason,
  event,
  at,
  endedAt,
}: Page['results'][number]): string[] {
  return [
    `Event ${event.id} ${event.serial} ${classicTime(at)}`,
    `Action ${id} ${status} ${code ?? '-'} ${endedAt ? classicTime(endedAt) : '-'}`,
    `Command ${name} (${type} ${target}, ${user})`,
    ...(reason ? [`Message ${say(reason)}`] : []),
    '',
  ];
}
