import { type Day, formatClockMinutes, formatDay } from '@yakan/core-model';
import { type LogEntry, logLine, type LogPage } from '@yakan/service/processes/log-lines.ts';
import { defineCommand } from '../../arguments/declaration.ts';
import { sharedOptions } from '../../arguments/shared-options.ts';
import { commaList, DATE, TIME } from '../../arguments/values.ts';
import { currentLanguage } from '../../terminal/language.ts';
import { outputClosed, printJson, printLines } from '../../terminal/output.ts';

export default defineCommand({
  name: 'ajslogprint',
  group: 'services',
  summary: { en: 'Print the scheduler log', ja: 'スケジューラーログを出力します' },
  notes: [{ en: "The option letters are Yakan's own.", ja: 'オプションの文字は Yakan 独自のものです。' }],
  options: {
    ...sharedOptions('F'),
    b: { value: DATE, about: { en: 'From this date', ja: 'この日以降を出力します' } },
    s: {
      value: TIME,
      about: { en: 'From this time of that date', ja: '-b の日の、この時刻以降を出力します' },
    },
    e: { value: DATE, about: { en: 'Up to and including this date', ja: 'この日までを出力します' } },
    t: {
      value: TIME,
      about: {
        en: 'Up to and including this minute of that date',
        ja: '-e の日の、この時刻（分）までを出力します',
      },
    },
    k: {
      value: commaList('type,...'),
      about: {
        en: 'Only these types, such as N003, or J for all that start so',
        ja: 'このログ種別だけを出力します（例: N003。J なら J で始まるすべて）',
      },
    },
    ...sharedOptions('json'),
  },
  requires: { s: ['b'], t: ['e'] },
  operands: {
    name: 'unit',
    kind: 'unit',
    count: 'at-most-one',
    about: { en: 'Only this unit and those below it', ja: 'このユニットとその配下だけを出力します' },
  },
  examples: [
    {
      line: 'ajslogprint -b 2027/05/01 -s 22:00 -k N003,J003 /grp',
      about: {
        en: 'The abnormal ends in a group since that evening',
        ja: 'その夜以降の、ジョブグループ配下の異常終了',
      },
    },
  ],
  async run({ options, operands: [name], client, service, unitNamed }) {
    const request = {
      ...(name === undefined ? { service } : unitNamed(name)),
      from: moment(options.b, options.s),
      to: moment(options.e, options.t),
      types: options.k?.split(','),
    };
    const entries: LogEntry[] = [];
    let after: number | null = 0;
    while (after !== null && !outputClosed.aborted) {
      const page: LogPage = await client.call('history/scheduler-log', { ...request, after });
      if (options.json) entries.push(...page.entries);
      else printLines(page.entries.map((entry) => logLine(page.service, entry, currentLanguage())));
      after = page.later;
    }
    if (options.json) printJson({ entries });
  },
});

function moment(day: Day | undefined, minutes: number | undefined): string | undefined {
  if (day === undefined) return undefined;
  return minutes === undefined ? formatDay(day) : `${formatDay(day)} ${formatClockMinutes(minutes)}`;
}
